// Splits a source into tokens. Copy a lexer to look ahead.
#ifndef ROSSER_SYNTAX_LEXER_H
#define ROSSER_SYNTAX_LEXER_H

#include "base/source.h"
#include "base/symbol.h"

typedef enum {
  TOKEN_END,
  TOKEN_NAME,
  TOKEN_RESERVED, // A keyword that is never a name.
  TOKEN_TYPE_VARIABLE,
  TOKEN_INTEGER,
  TOKEN_FLOAT,
  TOKEN_STRING,
  TOKEN_LAMBDA,
  TOKEN_OPEN,
  TOKEN_CLOSE,
  TOKEN_DOT,
  TOKEN_COMMA,
  TOKEN_COLON,
  TOKEN_SEMICOLON,
  TOKEN_ARROW,
  TOKEN_TOP,
  TOKEN_EQUALS,
  TOKEN_DOUBLE_EQUALS,
  TOKEN_UNEQUAL,
  TOKEN_LESS,
  TOKEN_AT_MOST,
  TOKEN_GREATER,
  TOKEN_AT_LEAST,
  TOKEN_PLUS,
  TOKEN_MINUS,
  TOKEN_STAR,
  TOKEN_SLASH,
  TOKEN_PERCENT,
  TOKEN_CARET,
  TOKEN_AMPERSANDS,
  TOKEN_BARS,
  // Faults, which the parser reports when it reaches them.
  TOKEN_STRAY,
  TOKEN_BAD_NUMBER,
  TOKEN_UNCLOSED_STRING,
  TOKEN_UNCLOSED_COMMENT,
  TOKEN_KIND_COUNT,
} TokenKind;

typedef struct {
  TokenKind kind;
  Keyword keyword;
  Span span;
  const Symbol *name; // For a word.
  bool starts_line;
} Token;

typedef struct {
  Context *context;
  const Source *source;
  const char *at;
  const char *line;        // Where the token's line starts.
  const char *split_until; // The end of a word that is read letter by letter.
  uint32_t previous_end;
  Token token;
} Lexer;

// The lexer is at its first token. If memory runs out, tokens are TOKEN_END.
Lexer lexer_start(Context *context, const Source *source);
void lexer_advance(Lexer *lexer);

// Shortens the token, a name, to its first letter. The rest follow one by one.
void lexer_split_name(Lexer *lexer);

// The columns of space with which the token's line starts.
size_t lexer_indent(const Lexer *lexer);

static inline const char *lexer_text(const Lexer *lexer, Span span) {
  return lexer->source->text + (span.start - lexer->source->start);
}

static inline Token lexer_peek(const Lexer *lexer) {
  Lexer ahead = *lexer;
  lexer_advance(&ahead);
  return ahead.token;
}

// Reports the token if it is a fault in itself. Returns whether it was.
bool lexer_report_fault(const Lexer *lexer);

#endif
