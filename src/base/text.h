// Building UTF-8 text.
#ifndef ROSSER_BASE_TEXT_H
#define ROSSER_BASE_TEXT_H

#include <string.h>

#include "base/context.h"

// Start one as `{.context = context}`, or with TEXT_ON. Once it cannot grow it
// sets `failed` and ignores what follows, so callers check once, at the end.
typedef struct {
  Context *context; // NULL for a fixed buffer.
  char *bytes;
  size_t length, capacity;
  bool failed;
} Text;

#define TEXT_ON(buffer) ((Text){.bytes = (buffer), .capacity = sizeof(buffer)})

bool text_grow(Text *text, size_t extra);

// Makes room for `extra` bytes and a NUL.
static inline bool text_reserve(Text *text, size_t extra) {
  return LIKELY(extra < text->capacity - text->length) ||
         text_grow(text, extra);
}

static inline void text_add_byte(Text *text, char byte) {
  if (text_reserve(text, 1)) text->bytes[text->length++] = byte;
}

static inline void text_add_bytes(Text *text, const char *bytes, size_t count) {
  if (!count || !text_reserve(text, count)) return;
  memcpy(text->bytes + text->length, bytes, count);
  text->length += count;
}

static inline void text_add(Text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_add_character(Text *text, int32_t character);
void text_repeat(Text *text, const char *string, size_t count);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2);

// Adds a user's text with nothing left in it that a terminal would obey.
void text_add_visible(Text *text, const char *bytes, size_t count);

// The text so far, ending in NUL. Valid until the next change.
const char *text_string(Text *text);

void text_free(Text *text);

#endif
