#include "machine/construct.h"

static const char TUPLE[] = "a tuple";
static const char RECORD[] = "a record";
static const char SUM[] = "an `inl` or `inr`";
static const char VARIANT[] = "a variant";
static const char LIST[] = "a list";
static const char POLYMORPHIC[] = "a type abstraction";

// Projections and the arms of a variant's case go by label; see data.c.
const Construct CONSTRUCTS[OP_COUNT] = {
    [OP_UNIT] = {ROLE_BUILD, "`unit`"},
    [OP_PAIR] = {ROLE_BUILD, TUPLE},
    [OP_TUPLE] = {ROLE_BUILD, TUPLE},
    [OP_FIRST] = {ROLE_SELECT, "a pair", {OP_PAIR}, 0},
    [OP_SECOND] = {ROLE_SELECT, "a pair", {OP_PAIR}, 1},
    [OP_EMPTY_RECORD] = {ROLE_BUILD, RECORD},
    [OP_RECORD] = {ROLE_BUILD, RECORD},
    [OP_PROJECT] = {ROLE_SELECT, "a record or a tuple"},
    [OP_INL] = {ROLE_BUILD, SUM},
    [OP_INR] = {ROLE_BUILD, SUM},
    [OP_CASE] = {ROLE_BRANCH, SUM, {OP_INL, OP_INR}},
    [OP_VARIANT] = {ROLE_BUILD, VARIANT},
    [OP_SWITCH] = {ROLE_BRANCH, VARIANT},
    [OP_ARM] = {ROLE_BUILD},
    [OP_NO_ARMS] = {ROLE_BUILD},
    [OP_NIL] = {ROLE_BUILD, LIST},
    [OP_CONS] = {ROLE_BUILD, LIST},
    [OP_MATCH] = {ROLE_BRANCH, LIST, {OP_NIL, OP_CONS}},
    [OP_TYPE_LAMBDA] = {ROLE_BUILD, POLYMORPHIC},
    [OP_TYPE_APPLY] = {ROLE_SELECT, POLYMORPHIC, {OP_TYPE_LAMBDA}, 0},
};

size_t operand_count(const Term *term) {
  size_t count = 0;
  for (size_t i = 0; i < term->arity; i++) count += child_is_operand(term, i);
  return count;
}

const Symbol *label_of(const Term *term) {
  for (size_t i = 0; i < term->arity; i++)
    if (OPERATORS[term->op].children[i].sort == SORT_LABEL)
      return term_name(term_child(term, i));
  return NULL;
}

size_t position_of(const Symbol *label) {
  enum { LONGEST_POSITION = 9 };
  size_t position = 0;
  for (const char *at = label->text; *at; at++) {
    if (*at < '0' || *at > '9' || label->length > LONGEST_POSITION) return 0;
    position = position * 10 + (size_t)(*at - '0');
  }
  return position;
}
