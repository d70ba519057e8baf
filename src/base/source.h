// The texts that a context has read. They last as long as it does, so that a
// span can always be shown.
#ifndef ROSSER_BASE_SOURCE_H
#define ROSSER_BASE_SOURCE_H

#include "base/text.h"

typedef struct {
  const char *name;
  const char *text; // Lines end in \n alone, and the text in NUL.
  uint32_t length;
  uint32_t start; // The position of the first byte.
} Source;

typedef struct {
  const Source *source; // NULL for nowhere.
  uint32_t offset;      // In the source's text.
  size_t line, column;  // From 1; columns count characters.
} Place;

bool sources_open(Context *context);
void sources_close(Context *context);

// Copies the name and the bytes.
const Source *source_add(Context *context, const char *name, const char *bytes,
                         size_t length);

// Reads a file; "-" is standard input. A failure is blamed on `origin`.
const Source *source_read(Context *context, const char *path, Span origin);

Place source_locate(Context *context, uint32_t position);

#endif
