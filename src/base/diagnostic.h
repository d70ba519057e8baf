// Shows a diagnostic with its place, its source line and a caret.
#ifndef ROSSER_BASE_DIAGNOSTIC_H
#define ROSSER_BASE_DIAGNOSTIC_H

#include "base/source.h"

// Enough for any diagnostic, since long lines and names are clipped.
enum { DIAGNOSTIC_SIZE = 8192 };

void diagnostic_write(Text *out, const Diagnostic *diagnostic, Place place,
                      bool color);

#endif
