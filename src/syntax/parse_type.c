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

Op type_word(const Symbol *word) {
  for (size_t i = 0; i < COUNT_OF(TYPE_WORDS); i++)
    if (strcmp(word->text, TYPE_WORDS[i].word) == 0) return TYPE_WORDS[i].op;
  return OP_BASE_TYPE;
}

static const Term *named_type(Parser *parser, const Token *token) {
  Arena *arena = parser->arena;
  if (token->kind == TOKEN_TOP)
    return term_new(arena, OP_TOP_TYPE, token->span, NULL);
  if (token->kind == TOKEN_TYPE_VARIABLE)
    return term_named(arena, OP_TYPE_VARIABLE, token->span, token->name);
  Op op = type_word(token->name);
  if (op != OP_BASE_TYPE) return term_new(arena, op, token->span, NULL);
  bool metavariable =
      parser->patterns && dialect_stem(parser->dialect, token->name);
  return term_named(arena, op, token->span,
                    metavariable
                        ? token->name
                        : symbol_for_type(parser->context, token->name));
}

static void close_scheme(Parser *parser, ParseFrame *frame, const Term *body) {
  parser_give(parser,
              TERM_NEW(parser->arena, OP_SCHEME,
                       parser_span(parser, frame->start), frame->parts[0],
                       body),
              frame->start);
}

// scheme = "∀" type-variable { type-variable } "." type
static void parse_scheme(Parser *parser, uint32_t start) {
  do {
    if (!parser_at(parser, TOKEN_TYPE_VARIABLE)) {
      parser_expected(parser, "a type variable, such as 'a");
      return;
    }
    const Term *variable = named_type(parser, parser_token(parser));
    parser_take(parser);
    parser_want(parser,
                (ParseFrame){close_scheme, &TYPE_GRAMMAR, {variable}, start});
  } while (!parser_accept(parser, TOKEN_DOT));
}

void parse_bare_scheme(Parser *parser) {
  Lexer ahead = parser->lexer;
  if (ahead.token.kind != TOKEN_TYPE_VARIABLE) return;
  while (ahead.token.kind == TOKEN_TYPE_VARIABLE) lexer_advance(&ahead);
  if (ahead.token.kind == TOKEN_DOT)
    parse_scheme(parser, parser_token(parser)->span.start);
}

static bool at_forall(const Parser *parser) {
  return parser_at(parser, TOKEN_FORALL) ||
         (parser->lexer.meta && parser_at_word(parser, "forall"));
}

// type-atom = name | "'" name | "⊤" | "(" type ")"
static void type_operand(Parser *parser, Precedence minimum) {
  (void)minimum;
  const Token *token = parser_token(parser);
  if (parser->dialect && parse_dialect_operand(parser, SORT_TYPE)) return;
  if (at_forall(parser)) {
    parse_scheme(parser, parser_take(parser));
  } else if (token->kind == TOKEN_OPEN) {
    parser_open_group(parser, &TYPE_GRAMMAR);
  } else if (token->kind == TOKEN_NAME || token->kind == TOKEN_TOP ||
             token->kind == TOKEN_TYPE_VARIABLE) {
    const Term *type = named_type(parser, token);
    parser_give(parser, type, parser_take(parser));
  } else {
    parser_expected(parser, "a type");
  }
}

// type = type-atom [ "→" type ]
static bool extend_type(Parser *parser, const Term *left, Precedence minimum) {
  if (!parser_at(parser, TOKEN_ARROW) || parser_stopped(parser) ||
      OPERATORS[OP_FUNCTION_TYPE].precedence < minimum)
    return false;
  parser_take_infix(parser, &TYPE_GRAMMAR, OP_FUNCTION_TYPE, left);
  return true;
}

const Grammar TYPE_GRAMMAR = {type_operand, extend_type};
