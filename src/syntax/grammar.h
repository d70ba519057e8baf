// The grammars of terms and types, and the rules that they share.
#ifndef ROSSER_SYNTAX_GRAMMAR_H
#define ROSSER_SYNTAX_GRAMMAR_H

#include "syntax/parser.h"

extern const Grammar TERM_GRAMMAR;
extern const Grammar TYPE_GRAMMAR;
extern const Grammar CONTEXT_GRAMMAR;
extern const Grammar SET_GRAMMAR;

const Grammar *grammar_for(Sort sort);

// Takes a name as a variable. Under --letters that may be a word's first
// letter.
const Term *parse_variable(Parser *parser);

// Each starts at its construct's first token.
void parse_lambda(Parser *parser);
void parse_fun(Parser *parser);
void parse_let(Parser *parser);

// Starts at the arrow of `x -> e`.
void parse_bare_arrow(Parser *parser, const Term *name);

// Reads `name parameters = term`, and leaves it on the parser's bindings.
bool parse_definition(Parser *parser);

// Brings a binder's name into scope, until the caller leaves it.
bool parse_enter_scope(Parser *parser, const Term *name);

static inline bool parser_reads_imp(const Parser *parser) {
  return parser->dialect && parser->dialect->imp;
}

// IMP's part of the grammar of terms. The first returns whether it has started
// on an operand; it leaves literals, groups and prefixes to the rest.
bool parse_imp_operand(Parser *parser);
bool parse_imp_infix(Parser *parser, const Term *left, Precedence minimum);

// Each starts on what only a rule system adds, and returns whether it did.
bool parse_dialect_operand(Parser *parser, Sort sort);
bool parse_dialect_infix(Parser *parser, const Term *left, Precedence minimum);

// Starts on a scheme that has no ∀, as in `'a. 'a → 'a`, if one is next.
void parse_bare_scheme(Parser *parser);

// Where a term or a type could stand, whether a type does.
bool parse_type_ahead(const Parser *parser);

// The context that a definition gives this name, or NULL.
const Term *parse_named_context(const Parser *parser, const Symbol *name);

// The type that a word spells, or OP_BASE_TYPE.
Op type_word(const Symbol *word);

// The operator that the next token is when it follows a term, or OP_ABSENT.
Op parse_infix_ahead(const Parser *parser);

#endif
