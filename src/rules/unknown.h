// The unknowns of a search, and the terms that hold them.
//
// An unknown is the only node that changes once it is built. Its age says when
// the oldest goal that can reach it began, which is all that generalising a
// type needs to know. It may be restricted to a few built-in types, as the
// operands of `+` are; if nothing decides among them, the first is taken.
#ifndef ROSSER_RULES_UNKNOWN_H
#define ROSSER_RULES_UNKNOWN_H

#include "syntax/term.h"

enum { UNKNOWN_VALUE, UNKNOWN_AGE, UNKNOWN_TYPES, UNKNOWN_SLOTS };

// `types` has a bit for each Op that it may become, or none for anything.
const Term *unknown_new(Arena *arena, Sort sort, uint64_t age, uint64_t types);

static inline Sort unknown_sort(const Term *unknown) {
  return (Sort)unknown->constant_kind;
}

static inline uint64_t unknown_age(const Term *unknown) {
  return (uint64_t)unknown->slots[UNKNOWN_AGE].payload.integer;
}

static inline uint64_t unknown_types(const Term *unknown) {
  return (uint64_t)unknown->slots[UNKNOWN_TYPES].payload.integer;
}

// What the term is, so far as its root is known.
static inline const Term *known(const Term *term) {
  while (term->op == OP_UNKNOWN && term->slots[UNKNOWN_VALUE].child)
    term = term->slots[UNKNOWN_VALUE].child;
  return term;
}

// The same, seeing through folded names too.
static inline const Term *revealed(const Term *term) {
  term = known(term);
  while (term->op == OP_DEFINED) term = term->slots[DEFINED_BODY].child;
  return term;
}

// The term with no solved unknown left in it.
const Term *unknowns_prune(Arena *arena, const Term *term);

// A copy with new unknowns, all of one age. An age of 0 numbers them in order
// instead, so that terms which differ only in their unknowns come out the same.
const Term *unknowns_renew(Arena *arena, const Term *term, uint64_t age);

// Whether two terms with no solved unknowns are the same, names and all.
// Unknowns are compared by their numbers. False after a failure, too.
bool terms_identical(Context *context, const Term *a, const Term *b);

#endif
