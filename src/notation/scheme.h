// The part of Scheme that has a counterpart in the language.
#ifndef ROSSER_NOTATION_SCHEME_H
#define ROSSER_NOTATION_SCHEME_H

#include "notation/scanner.h"

// Types are left out. Data takes Racket's forms.
bool scheme_write(Context *context, Text *out, const Term *term, bool ascii);

// Reads the next item. False at the end of the source.
bool scheme_read(Scanner *scanner, ForeignItem *item);

// Whether the word means something in Scheme unless it is bound. The words for
// data count only in a program that has some.
bool scheme_reserves(const Symbol *word, bool with_data);

#endif
