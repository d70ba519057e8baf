// The grammars of terms and types, and the rules that they share.
#ifndef ROSSER_SYNTAX_GRAMMAR_H
#define ROSSER_SYNTAX_GRAMMAR_H

#include "syntax/parser.h"

extern const Grammar TERM_GRAMMAR;
extern const Grammar TYPE_GRAMMAR;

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

#endif
