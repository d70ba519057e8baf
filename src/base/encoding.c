#include "base/encoding.h"

#include "base/unicode.h"

enum { SAMPLE = 4096, END_OF_FILE_MARK = 0x1A, REPLACEMENT = 0xFFFD };

typedef struct {
  size_t unit; // In bytes.
  bool big_endian;
} Encoding;

// Windows-1252 from 0x80 to 0x9F. The rest of it is the same as Unicode.
static const uint_least16_t WINDOWS[] = u"€\xFFFD‚ƒ„…†‡ˆ‰Š‹Œ\xFFFDŽ\xFFFD"
                                        u"\xFFFD‘’“”•–—˜™š›œ\xFFFDžŸ";

static bool starts(const char *bytes, size_t length, const char *prefix,
                   size_t size) {
  return length >= size && memcmp(bytes, prefix, size) == 0;
}

// Without a byte-order mark, UTF-16 shows in the zero byte of each ASCII
// character, which is always on the same side.
static Encoding encoding_of(const char *bytes, size_t length) {
  if (starts(bytes, length, "\xFF\xFE\0\0", 4)) return (Encoding){4, false};
  if (starts(bytes, length, "\0\0\xFE\xFF", 4)) return (Encoding){4, true};
  if (starts(bytes, length, "\xFF\xFE", 2)) return (Encoding){2, false};
  if (starts(bytes, length, "\xFE\xFF", 2)) return (Encoding){2, true};
  size_t sample = size_min(length, SAMPLE);
  size_t zeros[2] = {0, 0};
  if (!memchr(bytes, 0, sample)) return (Encoding){1};
  for (size_t i = 0; i < sample; i++) zeros[i % 2] += !bytes[i];
  size_t most = size_max(zeros[0], zeros[1]);
  bool wide = most * 4 >= sample && size_min(zeros[0], zeros[1]) * 8 < most &&
              (length % 2 == 0 || length > SAMPLE);
  return (Encoding){wide ? 2 : 1, zeros[0] > zeros[1]};
}

static bool holds(const char *bytes, size_t length, const char *part) {
  for (size_t i = 0; i < length; i++)
    if (starts(bytes + i, length - i, part, strlen(part))) return true;
  return false;
}

static const char *archive_kind(const char *bytes, size_t length) {
  if (holds(bytes, length, "word/")) return "a Word file";
  if (holds(bytes, length, "opendocument")) return "an OpenDocument file";
  return "a zip archive";
}

const char *encoding_not_text(const char *bytes, size_t length) {
  static const char *const signatures[][2] = {
      {"%PDF-", "a PDF"},
      {"\xD0\xCF\x11\xE0", "a Word file"},
      {"{\\rtf", "a Rich Text (RTF) file"},
      {"\x89PNG", "a PNG image"},
      {"\xFF\xD8\xFF", "a JPEG image"},
      {"\x1F\x8B", "a gzip archive"},
      {"\177ELF", "a binary executable"},
  };
  if (starts(bytes, length, "PK\3\4", 4)) return archive_kind(bytes, length);
  for (size_t i = 0; i < COUNT_OF(signatures); i++)
    if (starts(bytes, length, signatures[i][0], strlen(signatures[i][0])))
      return signatures[i][1];
  bool binary = memchr(bytes, 0, size_min(length, SAMPLE)) &&
                encoding_of(bytes, length).unit == 1;
  return binary ? "a binary file" : NULL;
}

static uint32_t unit_at(const char *at, Encoding encoding) {
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.unit; i++)
    unit = unit << 8 |
           (unsigned char)at[encoding.big_endian ? i : encoding.unit - 1 - i];
  return unit;
}

static void decode_wide(Text *out, const char *at, const char *end,
                        Encoding encoding) {
  while ((size_t)(end - at) >= encoding.unit) {
    uint32_t unit = unit_at(at, encoding);
    at += encoding.unit;
    uint32_t low =
        encoding.unit == 2 && end - at >= 2 ? unit_at(at, encoding) : 0;
    if (unit >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
      unit = 0x10000 + ((unit & 0x3FF) << 10) + (low & 0x3FF);
      at += 2;
    }
    bool valid = unit <= 0x10FFFF && unit >> 11 != 0xD800 >> 11;
    text_add_character(out, valid ? (int32_t)unit : REPLACEMENT);
  }
  if (at < end) text_add_character(out, REPLACEMENT);
}

// Whether it has bytes beyond ASCII, and few of them make UTF-8 characters.
static bool is_legacy(const char *at, const char *end) {
  enum { ENOUGH = 8 };
  size_t valid = 0;
  size_t invalid = 0;
  while ((at = unicode_skip_ascii(at, end)) < end && valid < invalid + ENOUGH) {
    if (unicode_next(&at, end) == INVALID_CHARACTER) invalid++;
    else valid++;
  }
  return invalid > valid * ENOUGH;
}

static void decode_windows(Text *out, const char *at, const char *end) {
  for (; at < end; at++) {
    unsigned char byte = (unsigned char)*at;
    text_add_character(out,
                       byte >> 5 == 0x80 >> 5 ? WINDOWS[byte - 0x80] : byte);
  }
}

// Drops a byte-order mark and DOS's end mark, and makes every line end in \n.
static void settle_lines(Text *text) {
  if (text->length && text->bytes[text->length - 1] == END_OF_FILE_MARK)
    text->length--;
  const char *from = text_string(text);
  const char *end = from + text->length;
  if (starts(from, text->length, "\xEF\xBB\xBF", 3)) from += 3;
  else if (!memchr(from, '\r', text->length)) return;
  text->length = 0;
  for (; from < end; from++) {
    if (from[0] != '\r') text->bytes[text->length++] = *from;
    else if (from[1] != '\n') text->bytes[text->length++] = '\n';
  }
}

bool encoding_decode(Text *text) {
  const char *bytes = text_string(text);
  const char *end = bytes + text->length;
  Encoding encoding = encoding_of(bytes, text->length);
  if (encoding.unit > 1 || is_legacy(bytes, end)) {
    Text decoded = {.context = text->context};
    if (encoding.unit > 1) decode_wide(&decoded, bytes, end, encoding);
    else decode_windows(&decoded, bytes, end);
    text_free(text);
    *text = decoded;
  }
  if (text->failed) return false;
  settle_lines(text);
  return true;
}
