#include "base/unicode.h"

#include <string.h>
#include <utf8proc.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

int32_t unicode_next(const char **at, const char *end) {
  if ((unsigned char)**at < 0x80) return (unsigned char)*(*at)++;
  int32_t character = INVALID_CHARACTER;
  utf8proc_ssize_t length =
      utf8proc_iterate((const utf8proc_uint8_t *)*at, end - *at, &character);
  *at += length > 0 ? length : 1;
  return length > 0 ? character : INVALID_CHARACTER;
}

const char *unicode_skip_ascii(const char *at, const char *end) {
  for (uint64_t word; end - at >= 8; at += 8) {
    memcpy(&word, at, sizeof word);
    if (word & 0x8080808080808080U) break;
  }
  while (at < end && (unsigned char)*at < 0x80) at++;
  return at;
}

bool unicode_is_letter(int32_t character) {
  utf8proc_category_t category = utf8proc_category(character);
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

bool unicode_is_suffix(int32_t character) {
  utf8proc_category_t category = utf8proc_category(character);
  return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_NO;
}

bool unicode_is_control(int32_t character) {
  bool reorders_text = (character >= 0x2028 && character <= 0x202E) ||
                       (character >= 0x2066 && character <= 0x2069);
  return character < ' ' || (character >= 0x7F && character < 0xA0) ||
         reorders_text;
}

int32_t unicode_visible(int32_t character) {
  if (character == '\t') return ' ';
  return unicode_is_control(character) ? REPLACEMENT_CHARACTER : character;
}

size_t unicode_count(const char *bytes, size_t length) {
  size_t count = 0;
  for (size_t i = 0; i < length; i++)
    count += !unicode_is_continuation(bytes[i]);
  return count;
}

size_t unicode_width(const char *bytes, size_t length) {
  size_t width = 0;
  for (const char *end = bytes + length; bytes < end;) {
    int32_t character = unicode_visible(unicode_next(&bytes, end));
    width += character < 0x80 ? 1 : (size_t)utf8proc_charwidth(character);
  }
  return width;
}
