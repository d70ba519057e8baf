#include "notation/abt_form.h"

// clang-format off
const char *const ABT_NAMES[OP_COUNT] = {
  [OP_ABSENT] = "?", [OP_LAMBDA] = "lam", [OP_APPLY] = "ap", [OP_LET] = "let",
  [OP_LET_REC] = "letrec", [OP_FUN] = "fun", [OP_IF] = "if",
  [OP_OR] = "or", [OP_AND] = "and", [OP_NOT] = "not",
  [OP_LESS] = "lt", [OP_AT_MOST] = "le", [OP_GREATER] = "gt",
  [OP_AT_LEAST] = "ge", [OP_EQUAL] = "eq", [OP_UNEQUAL] = "ne",
  [OP_ADD] = "plus", [OP_SUBTRACT] = "minus", [OP_MULTIPLY] = "times",
  [OP_DIVIDE] = "div", [OP_REMAINDER] = "rem", [OP_NEGATE] = "neg",
  [OP_CONCATENATE] = "cat", [OP_LENGTH] = "len",
  [OP_INT_TYPE] = "num", [OP_FLOAT_TYPE] = "float", [OP_BOOL_TYPE] = "bool",
  [OP_STR_TYPE] = "str", [OP_TOP_TYPE] = "top", [OP_FUNCTION_TYPE] = "arr",
};

const char *const ABT_LITERALS[CONSTANT_KIND_COUNT] = {
  [CONSTANT_INTEGER] = "num", [CONSTANT_BIG_INTEGER] = "num",
  [CONSTANT_FLOAT] = "float", [CONSTANT_BOOLEAN] = "bool",
  [CONSTANT_STRING] = "str",
};
// clang-format on

// A term's types stand in braces, and all other children in parentheses.
static void write_group(Text *out, const Operator *info, bool braces) {
  size_t count = 0;
  for (size_t i = 0; i < info->arity; i++) {
    const Child *child = &info->children[i];
    bool annotation = info->sort == SORT_TERM && child->sort == SORT_TYPE;
    if (child->sort == SORT_BINDER || annotation != braces) continue;
    if (count++) text_add(out, "; ");
    else text_add_byte(out, braces ? '{' : '(');
    for (size_t binder = 0; binder < i; binder++)
      if (child->binders >> binder & 1) text_format(out, "%%%zu.", binder);
    text_format(out, "%%%zu", i);
  }
  if (count) text_add_byte(out, braces ? '}' : ')');
}

const char *abt_form(AbtForms *forms, const Operator *info, bool with_types) {
  Map *known = &forms->known[with_types];
  const char *form = map_get(known, info);
  if (form) return form;
  char buffer[MOST_CHILDREN * (3 * MOST_CHILDREN + 4) + 8];
  Text text = TEXT_ON(buffer);
  if (with_types) write_group(&text, info, true);
  write_group(&text, info, false);
  form = arena_string(forms->arena, text_string(&text), text.length);
  return form && map_put(forms->arena->context, known, info, form) ? form
                                                                   : NULL;
}

void abt_forms_free(AbtForms *forms) {
  map_free(forms->arena->context, &forms->known[0]);
  map_free(forms->arena->context, &forms->known[1]);
}
