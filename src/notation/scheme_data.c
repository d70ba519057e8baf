// Reads the forms of Racket that stand for data.
#include "notation/scheme_plan.h"

static void plan_items(Reader *reader, const Datum *list, size_t first) {
  for (size_t i = first; i < list->count; i++)
    plan(reader, TASK_EXPRESSION, &list->items[i]);
}

static void plan_links(Reader *reader, const Datum *list, Op end, Op link,
                       size_t count) {
  plan_build(reader, end, list);
  while (count-- > 0) plan_build(reader, link, list);
}

static bool plan_operator(Reader *reader, const Datum *list, Op op) {
  plan_items(reader, list, 1);
  plan_build(reader, op, list);
  return list->count == OPERATORS[op].arity + 1U;
}

static bool plan_is_null(Reader *reader, const Datum *list, Op op) {
  plan_items(reader, list, 1);
  plan_links(reader, list, OP_NIL, op, 1);
  return list->count == 2;
}

// "(" "list" "'" label anything ")"
static bool is_tagged(const Datum *list) {
  return list->count == 3 && is_word(list->items, "list") &&
         datum_is_quoted(&list->items[1]);
}

static Op injection_of(const Datum *list) {
  if (is_word(&list->items[1], "'inl")) return OP_INL;
  return is_word(&list->items[1], "'inr") ? OP_INR : OP_VARIANT;
}

static bool plan_list(Reader *reader, const Datum *list, Op op) {
  if (!is_tagged(list)) {
    plan_items(reader, list, 1);
    plan_links(reader, list, OP_NIL, op, list->count - 1);
    return true;
  }
  op = injection_of(list);
  if (op == OP_VARIANT) plan(reader, TASK_LABEL, &list->items[1]);
  plan_items(reader, list, 2);
  if (op == OP_VARIANT) plan(reader, TASK_ABSENT, list);
  plan_build(reader, op, list);
  return true;
}

static bool plan_vector(Reader *reader, const Datum *list, Op op) {
  if (list->count < 3) return false;
  plan_items(reader, list, 1);
  plan_links(reader, list, OP_PAIR, op, list->count - 3);
  return true;
}

static bool plan_hash(Reader *reader, const Datum *list, Op op) {
  for (size_t i = 1; i < list->count; i += 2) {
    if (!datum_is_quoted(&list->items[i]) || i + 1 == list->count) return false;
    plan(reader, TASK_LABEL, &list->items[i]);
    plan(reader, TASK_EXPRESSION, &list->items[i + 1]);
  }
  plan_links(reader, list, OP_EMPTY_RECORD, op, list->count / 2);
  return true;
}

static bool is_index(const Term *term) {
  return term && term->op == OP_CONSTANT &&
         term->constant_kind == CONSTANT_INTEGER &&
         term_value(term).as.integer >= 0;
}

static bool plan_projection(Reader *reader, const Datum *list, Op op) {
  if (list->count != 3 ||
      !(datum_is_quoted(&list->items[2]) || is_index(list->items[2].constant)))
    return false;
  plan(reader, TASK_EXPRESSION, &list->items[1]);
  plan(reader, TASK_LABEL, &list->items[2]);
  plan_build(reader, op, list);
  return true;
}

const Term *scheme_label(Reader *reader, const Datum *datum) {
  Text text = {.context = reader->context};
  if (datum->word) text_add(&text, datum->word->text + 1);
  else
    text_format(&text, "%llu",
                (unsigned long long)term_value(datum->constant).as.integer + 1);
  const Symbol *name = symbol_of(reader->context, text_string(&text));
  text_free(&text);
  if (name && name->text[strspn(name->text, "0123456789")]) {
    const Term *respelt = scanner_variable(reader->scanner, name, datum->span);
    name = respelt ? term_name(respelt) : NULL;
  }
  return term_named(reader->scanner->arena, OP_LABEL, datum->span, name);
}

// Which construct a clause's pattern belongs to, or OP_ABSENT.
static Op pattern_of(const Datum *clause) {
  if (clause->count != 2) return OP_ABSENT;
  const Datum *pattern = clause->items;
  if (pattern->constant)
    return pattern->constant->op == OP_NIL ? OP_NIL : OP_ABSENT;
  if (pattern->count != 3 || !pattern->items[2].word || !pattern->items[1].word)
    return OP_ABSENT;
  if (is_tagged(pattern)) return injection_of(pattern);
  return is_word(pattern->items, "cons") ? OP_CONS : OP_ABSENT;
}

// Its names are the last items of its pattern.
static void plan_clause(Reader *reader, const Datum *clause, size_t names) {
  const Datum *pattern = clause->items;
  for (size_t i = pattern->count - names; i < pattern->count; i++) {
    plan(reader, TASK_NAME, &pattern->items[i]);
    plan(reader, TASK_BIND, &pattern->items[i]);
  }
  plan(reader, TASK_EXPRESSION, &clause->items[1]);
  while (names-- > 0) plan(reader, TASK_UNBIND, clause);
}

static bool plan_two_clauses(Reader *reader, const Datum *list, Op first,
                             Op second) {
  if (list->count != 4) return false;
  const Datum *clauses = &list->items[2];
  bool swapped = pattern_of(clauses) == second;
  if (pattern_of(&clauses[swapped]) != first ||
      pattern_of(&clauses[!swapped]) != second)
    return false;
  plan_clause(reader, &clauses[swapped], first == OP_NIL ? 0 : 1);
  plan_clause(reader, &clauses[!swapped], first == OP_NIL ? 2 : 1);
  plan_build(reader, first == OP_NIL ? OP_MATCH : OP_CASE, list);
  return true;
}

static bool plan_match(Reader *reader, const Datum *list, Op op) {
  if (list->count < 3) return false;
  plan(reader, TASK_EXPRESSION, &list->items[1]);
  if (plan_two_clauses(reader, list, OP_NIL, OP_CONS) ||
      plan_two_clauses(reader, list, OP_INL, OP_INR))
    return true;
  for (size_t i = 2; i < list->count; i++) {
    if (pattern_of(&list->items[i]) != OP_VARIANT) return false;
    plan(reader, TASK_LABEL, &list->items[i].items->items[1]);
    plan_clause(reader, &list->items[i], 1);
  }
  plan_links(reader, list, OP_NO_ARMS, OP_ARM, list->count - 2);
  plan_build(reader, op, list);
  return true;
}

static const SpecialForm FORMS[] = {
    {"void", plan_operator, OP_UNIT},
    {"cons", plan_operator, OP_CONS},
    {"null?", plan_is_null, OP_EQUAL},
    {"list", plan_list, OP_CONS},
    {"vector", plan_vector, OP_TUPLE},
    {"vector-ref", plan_projection, OP_PROJECT},
    {"hash", plan_hash, OP_RECORD},
    {"hash-ref", plan_projection, OP_PROJECT},
    {"match", plan_match, OP_SWITCH, "e ('() a) ((cons x r) b)"},
};

const SpecialForm *scheme_data_form(const Symbol *word) {
  for (size_t i = 0; i < COUNT_OF(FORMS); i++)
    if (word->text[0] == FORMS[i].word[0] &&
        strcmp(word->text, FORMS[i].word) == 0)
      return &FORMS[i];
  return NULL;
}
