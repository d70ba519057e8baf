#include "machine/errors.h"

#include "base/messages.h"
#include "base/suggestion.h"
#include "syntax/literal.h"

enum { LONGEST_SHOWN_BLOB = 24 };

typedef struct {
  char text[256];
} Description;

static Description describe(Context *context, Operand operand) {
  static const char *const kinds[] = {[CONSTANT_INTEGER] = "integer",
                                      [CONSTANT_BIG_INTEGER] = "integer",
                                      [CONSTANT_FLOAT] = "float",
                                      [CONSTANT_BOOLEAN] = "Boolean",
                                      [CONSTANT_STRING] = "string"};
  Description description;
  Text text = TEXT_ON(description.text);
  Constant value = operand.constant;
  if (!operand.is_constant) {
    text_add(&text, "a function");
  } else if (constant_has_blob(value) &&
             value.as.blob->size > LONGEST_SHOWN_BLOB) {
    text_format(&text, "a long %s", kinds[value.kind]);
  } else {
    text_format(&text, "the %s ", kinds[value.kind]);
    literal_write(context, &text, value, false);
  }
  text_string(&text);
  return description;
}

static const char *nearest_name(const Scope *scope,
                                const Definitions *definitions, size_t visible,
                                const Symbol *name) {
  Suggestion suggestion = suggestion_for(name->text);
  for (size_t i = scope_depth(scope); i-- > 0;)
    suggestion_consider(&suggestion, scope->entries.items[i].name->text);
  for (size_t i = visible; i-- > 0;)
    suggestion_consider(&suggestion, definitions->all.items[i]->name->text);
  for (Keyword word = KEYWORD_TRUE; word <= LAST_BINDABLE_KEYWORD; word++)
    if (name->length > 2)
      suggestion_consider(&suggestion,
                          symbol_for_keyword(scope->context, word)->text);
  return suggestion.best;
}

bool fail_unbound(const Scope *scope, const Definitions *definitions,
                  size_t visible, const Term *use, bool in_own_binding) {
  Context *context = scope->context;
  const Symbol *name = term_name(use);
  fail(context, STATUS_NO, use->span, ERROR_UNBOUND, name->text);
  const Definition *next = definitions_find(definitions, name, visible + 1);
  if (in_own_binding || next) return hint(context, HINT_NOT_RECURSIVE);
  if (definitions_latest(definitions, name))
    return hint(context, HINT_DEFINED_LATER, name->text);
  const char *nearest = nearest_name(scope, definitions, visible, name);
  return nearest ? hint(context, HINT_DID_YOU_MEAN, nearest)
                 : hint(context, HINT_UNBOUND);
}

bool fail_not_a_function(Context *context, const Term *application,
                         Operand callee) {
  return fail(context, STATUS_NO, term_child(application, APPLY_FUNCTION)->span,
              ERROR_NOT_A_FUNCTION, describe(context, callee).text);
}

bool fail_operand(Context *context, const Term *term, size_t index,
                  Operand operand) {
  fail(context, STATUS_NO, term_child(term, index)->span, ERROR_OPERAND,
       term_operator(term)->symbol, primitive_needs(term->op),
       describe(context, operand).text);
  bool adds_strings = term->op == OP_ADD && operand.is_constant &&
                      operand.constant.kind == CONSTANT_STRING;
  return adds_strings && hint(context, HINT_JOIN_STRINGS);
}

bool fail_operands(Context *context, const Term *term,
                   const Operand *operands) {
  for (size_t i = 0; i < term->arity; i++)
    if (!operands[i].is_constant ||
        !primitive_accepts(term->op, operands[i].constant))
      return fail_operand(context, term, i, operands[i]);
  return fail(context, STATUS_NO, term->span, ERROR_INCOMPARABLE,
              term_operator(term)->symbol, describe(context, operands[0]).text,
              describe(context, operands[1]).text);
}

PrimitiveOutcome apply_operator(Context *context, const Term *term,
                                const Operand *operands, Constant *result) {
  Constant constants[2];
  for (size_t i = 0; i < term->arity; i++) {
    if (!operands[i].is_constant) return PRIMITIVE_MISMATCH;
    constants[i] = operands[i].constant;
  }
  PrimitiveOutcome outcome =
      primitive_apply(context, term->op, constants, result);
  if (outcome != PRIMITIVE_ZERO_DIVISOR) return outcome;
  fail(context, STATUS_NO, term->span, ERROR_DIVISION_BY_ZERO);
  return PRIMITIVE_FAILED;
}
