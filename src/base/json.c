#include "base/json.h"

#include <inttypes.h>

#include "base/unicode.h"

static bool is_plain(char byte) {
  return byte >= ' ' && byte < 0x7F && byte != '"' && byte != '\\';
}

void json_string(Text *out, const char *bytes, size_t length) {
  text_add_byte(out, '"');
  for (const char *end = bytes + length; bytes < end;) {
    const char *plain = bytes;
    while (bytes < end && is_plain(*bytes)) bytes++;
    text_add_bytes(out, plain, (size_t)(bytes - plain));
    if (bytes == end) break;
    int32_t character = unicode_next(&bytes, end);
    if (character == '"' || character == '\\') text_add_byte(out, '\\');
    if (character >= ' ' && character < 0x7F)
      text_add_byte(out, (char)character);
    else if (character == '\n') text_add(out, "\\n");
    else if (character != INVALID_CHARACTER && unicode_is_control(character))
      text_format(out, "\\u%04x", (unsigned)character);
    else text_add_character(out, unicode_visible(character));
  }
  text_add_byte(out, '"');
}

void json_string_field(Text *out, const char *key, const char *value) {
  text_add(out, ", \"");
  text_add(out, key);
  text_add(out, "\": ");
  json_string(out, value, strlen(value));
}

void json_number_field(Text *out, const char *key, uint64_t value) {
  text_format(out, ", \"%s\": %" PRIu64, key, value);
}
