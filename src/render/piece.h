// Splits a formula into the pieces that a typesetter treats differently.
#ifndef ROSSER_RENDER_PIECE_H
#define ROSSER_RENDER_PIECE_H

#include "base/context.h"

typedef enum {
  PIECE_END,
  PIECE_SPACE,
  PIECE_NEWLINE,
  PIECE_KEYWORD,
  PIECE_CONSTRUCTOR, // A type, a Boolean, or a word that takes arguments.
  PIECE_NAME,
  PIECE_NUMBER,
  PIECE_STRING,
  PIECE_SYMBOL,
} PieceKind;

typedef struct {
  PieceKind kind;
  const char *start, *end;
} Piece;

// The piece that starts at `at`, in a text that ends in NUL.
Piece piece_at(const char *at);

static inline size_t piece_length(Piece piece) {
  return (size_t)(piece.end - piece.start);
}

bool piece_is(Piece piece, const char *text);

// The backquote that closes the first formula in a piece of prose, or NULL.
const char *prose_formula_end(const char *prose);

#endif
