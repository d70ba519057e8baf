#include "base/diagnostic.h"

#include <stdio.h>

#include "base/unicode.h"

// How many characters of a long line are shown on each side of the caret.
enum { SHOWN_BEFORE = 60, SHOWN_AFTER = 50, LONGEST_NAME = 1024 };

typedef struct {
  const char *bold, *severity, *faint, *help, *plain;
} Palette;

typedef struct {
  const char *start, *caret, *end;
  bool clipped_start, clipped_end;
} Excerpt;

static Palette palette_for(const Diagnostic *diagnostic, bool color) {
  if (!color) return (Palette){"", "", "", "", ""};
  const char *severity = diagnostic->status ? "\033[1;31m" : "\033[1;33m";
  return (Palette){"\033[1m", severity, "\033[2m", "\033[1;36m", "\033[0m"};
}

static Excerpt excerpt_around(Place place) {
  const char *first = place.source->text;
  const char *last = first + place.source->length;
  const char *caret = first + place.offset;
  const char *start = caret;
  const char *end = caret;
  for (int shown = 0; shown < SHOWN_BEFORE && start > first; shown++) {
    if (start[-1] == '\n') break;
    const char *stop = start - size_min(4, (size_t)(start - first));
    do start--;
    while (start > stop && unicode_is_continuation(*start));
  }
  for (int shown = 0; shown < SHOWN_AFTER && end < last; shown++) {
    if (*end == '\n') break;
    unicode_next(&end, last);
  }
  return (Excerpt){start, caret, end, start > first && start[-1] != '\n',
                   end < last && *end != '\n'};
}

static void write_excerpt(Text *out, Span span, Place place, Palette palette) {
  Excerpt excerpt = excerpt_around(place);
  int margin = snprintf(NULL, 0, "%4zu", place.line);
  text_format(out, "%s%4zu |%s ", palette.faint, place.line, palette.plain);
  if (excerpt.clipped_start) text_add(out, "...");
  text_add_visible(out, excerpt.start, (size_t)(excerpt.end - excerpt.start));
  text_add(out, excerpt.clipped_end ? "...\n" : "\n");

  size_t before = (size_t)(excerpt.caret - excerpt.start);
  size_t marked = size_min(source_span_length(place, span),
                           (size_t)(excerpt.end - excerpt.caret));
  text_format(out, "%s%*s |%s ", palette.faint, margin, "", palette.plain);
  if (excerpt.clipped_start) text_add(out, "   ");
  text_repeat(out, " ", unicode_width(excerpt.start, before));
  text_format(out, "%s^", palette.severity);
  text_repeat(out, "~", size_max(unicode_width(excerpt.caret, marked), 1) - 1);
  text_format(out, "%s\n", palette.plain);
}

static void write_heading(Text *out, const Diagnostic *diagnostic, Place place,
                          Palette palette) {
  const char *name = place.source ? place.source->name : "rosser";
  text_add(out, palette.bold);
  text_add_visible(out, name, size_min(strlen(name), LONGEST_NAME));
  if (place.source) text_format(out, ":%zu:%zu", place.line, place.column);
  text_format(out, ": %s%s:%s%s ", palette.severity,
              diagnostic->status ? "error" : "warning", palette.plain,
              palette.bold);
  text_add_visible(out, diagnostic->message, strlen(diagnostic->message));
  text_format(out, "%s\n", palette.plain);
}

void diagnostic_write(Text *out, const Diagnostic *diagnostic, Place place,
                      bool color) {
  Palette palette = palette_for(diagnostic, color);
  write_heading(out, diagnostic, place, palette);
  if (place.source) write_excerpt(out, diagnostic->span, place, palette);
  if (!diagnostic->hint[0]) return;
  text_format(out, "%shelp:%s ", palette.help, palette.plain);
  text_add_visible(out, diagnostic->hint, strlen(diagnostic->hint));
  text_add_byte(out, '\n');
}
