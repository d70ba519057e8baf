// Scheme's S-expressions.
#ifndef ROSSER_NOTATION_DATUM_H
#define ROSSER_NOTATION_DATUM_H

#include "notation/scanner.h"

// With neither a word nor a constant, it is a list.
typedef struct Datum {
  Span span;
  const Symbol *word;
  const Term *constant;
  const struct Datum *items;
  size_t count;
} Datum;

static inline bool datum_is_list(const Datum *datum) {
  return !datum->word && !datum->constant;
}

// Whether it is a word such as `'l`.
static inline bool datum_is_quoted(const Datum *datum) {
  return datum->word && datum->word->text[0] == '\'';
}

// Skips space and comments, and returns whether anything follows.
bool datum_ahead(Scanner *scanner);

const Datum *datum_read(Scanner *scanner);

#endif
