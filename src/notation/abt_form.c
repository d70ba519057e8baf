#include "notation/abt_form.h"

// clang-format off
static const char *const NAMES[OP_COUNT] = {
  [OP_ABSENT] = "?", [OP_LAMBDA] = "lam", [OP_APPLY] = "ap", [OP_LET] = "let",
  [OP_LET_REC] = "letrec", [OP_FUN] = "fun",
  [OP_LESS] = "lt", [OP_AT_MOST] = "le", [OP_GREATER] = "gt",
  [OP_AT_LEAST] = "ge", [OP_EQUAL] = "eq", [OP_UNEQUAL] = "ne",
  [OP_ADD] = "plus", [OP_SUBTRACT] = "minus", [OP_MULTIPLY] = "times",
  [OP_DIVIDE] = "div", [OP_REMAINDER] = "rem", [OP_NEGATE] = "neg",
  [OP_CONCATENATE] = "cat",
  [OP_INT_TYPE] = "num", [OP_FLOAT_TYPE] = "float", [OP_BOOL_TYPE] = "bool",
  [OP_STR_TYPE] = "str", [OP_TOP_TYPE] = "top", [OP_FUNCTION_TYPE] = "arr",
  [OP_UNIT_TYPE] = "unit", [OP_PAIR_TYPE] = "prod", [OP_TUPLE_TYPE] = "tuple",
  [OP_SUM_TYPE] = "sum", [OP_LIST_TYPE] = "list", [OP_FORALL] = "all",
  [OP_RECORD_TYPE] = "field", [OP_EMPTY_RECORD_TYPE] = "nofields",
  [OP_VARIANT_TYPE] = "arm", [OP_EMPTY_VARIANT_TYPE] = "noarms",
  [OP_UNIT] = "triv", [OP_PAIR] = "pair", [OP_TUPLE] = "tuple",
  [OP_PROJECT] = "pr", [OP_RECORD] = "field", [OP_EMPTY_RECORD] = "nofields",
  [OP_VARIANT] = "in", [OP_SWITCH] = "switch", [OP_ARM] = "arm",
  [OP_NO_ARMS] = "noarms", [OP_NIL] = "emptylist", [OP_CONS] = "cons",
  [OP_TYPE_LAMBDA] = "Lam", [OP_TYPE_APPLY] = "App",
};

const char *const ABT_LITERALS[CONSTANT_KIND_COUNT] = {
  [CONSTANT_INTEGER] = "num", [CONSTANT_BIG_INTEGER] = "num",
  [CONSTANT_FLOAT] = "float", [CONSTANT_BOOLEAN] = "bool",
  [CONSTANT_STRING] = "str",
};
// clang-format on

const char *abt_name(Op op) {
  return NAMES[op] || !OPERATORS[op].keyword ? NAMES[op] : OPERATORS[op].symbol;
}

// A label stands in brackets, a term's types in braces, and all other children
// in parentheses.
static char opener_of(const Operator *info, const Child *child) {
  if (child->sort == SORT_LABEL) return '[';
  return info->sort == SORT_TERM && child->sort == SORT_TYPE ? '{' : '(';
}

static void write_group(Text *out, const Operator *info, const char *brackets) {
  size_t count = 0;
  for (size_t i = 0; i < info->arity; i++) {
    const Child *child = &info->children[i];
    if (child->sort == SORT_BINDER || opener_of(info, child) != brackets[0])
      continue;
    if (count++) text_add(out, "; ");
    else text_add_byte(out, brackets[0]);
    for (size_t binder = 0; binder < i; binder++)
      if (child->binders >> binder & 1) text_format(out, "%%%zu.", binder);
    text_format(out, "%%%zu", i);
  }
  if (count) text_add_byte(out, brackets[1]);
}

const char *abt_form(AbtForms *forms, const Operator *info, bool with_types) {
  Map *known = &forms->known[with_types];
  const char *form = map_get(known, info);
  if (form) return form;
  char buffer[MOST_CHILDREN * (3 * MOST_CHILDREN + 4) + 8];
  Text text = TEXT_ON(buffer);
  write_group(&text, info, "[]");
  if (with_types) write_group(&text, info, "{}");
  write_group(&text, info, "()");
  form = arena_string(forms->arena, text_string(&text), text.length);
  return form && map_put(forms->arena->context, known, info, form) ? form
                                                                   : NULL;
}

void abt_forms_free(AbtForms *forms) {
  map_free(forms->arena->context, &forms->known[0]);
  map_free(forms->arena->context, &forms->known[1]);
}
