// Abstract binding trees as Harper writes them: ap(lam{num}(x.x); num[42]).
#ifndef ROSSER_NOTATION_ABT_H
#define ROSSER_NOTATION_ABT_H

#include "notation/scanner.h"

bool abt_write(Arena *arena, Text *out, const Term *term, bool ascii);

// Reads the next item. False at the end of the source.
bool abt_read(Scanner *scanner, ForeignItem *item);

#endif
