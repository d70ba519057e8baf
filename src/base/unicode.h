// Characters: decoding, classes and display widths.
#ifndef ROSSER_BASE_UNICODE_H
#define ROSSER_BASE_UNICODE_H

#include "base/context.h"

enum { INVALID_CHARACTER = -1 };

// Decodes the character at `*at`, which is before `end`, and moves past it. A
// byte that is not UTF-8 gives INVALID_CHARACTER.
int32_t unicode_next(const char **at, const char *end);

static inline bool unicode_is_continuation(char byte) {
  return ((unsigned char)byte & 0xC0) == 0x80;
}

// The first byte from `at` on that is not ASCII, or `end`.
const char *unicode_skip_ascii(const char *at, const char *end);

bool unicode_is_letter(int32_t character);

// Digits, subscripts and combining marks, which may follow a name's letter.
bool unicode_is_suffix(int32_t character);

// Whether a terminal would act on the character and not show it.
bool unicode_is_control(int32_t character);

// The character, or a stand-in for one that cannot be shown.
int32_t unicode_visible(int32_t character);

size_t unicode_count(const char *bytes, size_t length);

// The terminal columns that text_add_visible() would fill.
size_t unicode_width(const char *bytes, size_t length);

#endif
