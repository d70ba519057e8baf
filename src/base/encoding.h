// Turns a file, however it was saved, into UTF-8 whose lines end in \n.
#ifndef ROSSER_BASE_ENCODING_H
#define ROSSER_BASE_ENCODING_H

#include "base/text.h"

// What a file that starts so is, as in "a PDF", or NULL if it may be text.
const char *encoding_not_text(const char *bytes, size_t length);

// Converts in place. A file that is partly UTF-8 keeps its other bytes, so that
// an error can point at them.
bool encoding_decode(Text *text);

#endif
