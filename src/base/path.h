// File names, for one file that refers to another.
#ifndef ROSSER_BASE_PATH_H
#define ROSSER_BASE_PATH_H

#include "base/symbol.h"

// `path` as seen from the folder of the file `from`, which may be NULL.
const Symbol *path_beside(Context *context, const char *from, const char *path);

// The same symbol for every way of naming one file.
const Symbol *path_identity(Context *context, const char *path);

// Whether it ends so, in any letter case.
bool path_has_ending(const char *path, const char *ending);

#endif
