#include "syntax/grammar.h"

static const struct {
  const char *word;
  Op op;
} TYPE_WORDS[] = {
    {"Int", OP_INT_TYPE},     {"num", OP_INT_TYPE},    {"int", OP_INT_TYPE},
    {"Bool", OP_BOOL_TYPE},   {"bool", OP_BOOL_TYPE},  {"Str", OP_STR_TYPE},
    {"str", OP_STR_TYPE},     {"String", OP_STR_TYPE}, {"Top", OP_TOP_TYPE},
    {"Float", OP_FLOAT_TYPE},
};

static const Term *named_type(Arena *arena, const Token *token) {
  if (token->kind == TOKEN_TOP)
    return term_new(arena, OP_TOP_TYPE, token->span, NULL);
  if (token->kind == TOKEN_TYPE_VARIABLE)
    return term_named(arena, OP_TYPE_VARIABLE, token->span, token->name);
  for (size_t i = 0; i < COUNT_OF(TYPE_WORDS); i++)
    if (strcmp(token->name->text, TYPE_WORDS[i].word) == 0)
      return term_new(arena, TYPE_WORDS[i].op, token->span, NULL);
  return term_named(arena, OP_BASE_TYPE, token->span, token->name);
}

// type-atom = name | "'" name | "⊤" | "(" type ")"
static void type_operand(Parser *parser, Precedence minimum) {
  (void)minimum;
  const Token *token = parser_token(parser);
  if (token->kind == TOKEN_OPEN) {
    parser_open_group(parser, &TYPE_GRAMMAR);
  } else if (token->kind == TOKEN_NAME || token->kind == TOKEN_TOP ||
             token->kind == TOKEN_TYPE_VARIABLE) {
    const Term *type = named_type(parser->arena, token);
    parser_give(parser, type, parser_take(parser));
  } else {
    parser_expected(parser, "a type");
  }
}

// type = type-atom [ "→" type ]
static bool extend_type(Parser *parser, const Term *left, Precedence minimum) {
  if (!parser_at(parser, TOKEN_ARROW) ||
      OPERATORS[OP_FUNCTION_TYPE].precedence < minimum)
    return false;
  parser_take_infix(parser, &TYPE_GRAMMAR, OP_FUNCTION_TYPE, left);
  return true;
}

const Grammar TYPE_GRAMMAR = {type_operand, extend_type};
