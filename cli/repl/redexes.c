#define _XOPEN_SOURCE 700 // NOLINT: for wcwidth()
#include "repl/redexes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "catalog.h"
#include "terminal.h"

// The margin holds an arrow, or a redex's number.
enum { MARGIN = 4, ROOM_FOR_RULE = 20, MOST_SHOWN = 40, EXCERPT = 48 };

void show_term(const char *kind, const char *term, bool ascii) {
  static const char *const arrows[][3] = {{"beta", "→β ", "=b>"},
                                          {"alpha", "→α ", "=a>"},
                                          {"def", "=  ", "=d>"},
                                          {"delta", "↦  ", "|->"}};
  const char *arrow = "   ";
  for (size_t i = 0; kind && i < sizeof arrows / sizeof *arrows; i++)
    if (strcmp(arrows[i][0], kind) == 0) arrow = arrows[i][1 + ascii];
  printf("%s %s\n", arrow, term);
}

static const char *skip_characters(const char *text, int count) {
  while (*text && count-- > 0) do
      text++;
    while ((*text & 0xC0) == 0x80);
  return text;
}

static int columns_between(const char *text, const char *end) {
  int columns = 0;
  for (; text < end; text = skip_characters(text, 1)) {
    wchar_t character = 0;
    mbrtowc(&character, text, (size_t)(end - text), &(mbstate_t){0});
    columns += character ? abs(wcwidth(character)) : 1;
  }
  return columns;
}

static const char *span_end(const char *term, const cJSON *redex, int which) {
  const cJSON *span = cJSON_GetObjectItem(redex, "span");
  const cJSON *offset = cJSON_GetArrayItem(span, which);
  return skip_characters(term, offset ? offset->valueint : 0);
}

static void underline(const char *term, const cJSON *redex, bool ascii) {
  const char *start = span_end(term, redex, 0);
  printf("%*s", columns_between(term, start), "");
  for (int i = columns_between(start, span_end(term, redex, 1)); i > 0; i--)
    fputs(ascii ? "-" : "─", stdout);
}

static void quote(const char *term, const cJSON *redex) {
  const char *start = span_end(term, redex, 0);
  const char *end = span_end(term, redex, 1);
  const char *cut = skip_characters(start, EXCERPT);
  printf("%.*s%s ", (int)((cut < end ? cut : end) - start), start,
         cut < end ? "..." : "");
}

// Lines cannot be drawn under a term that wraps, so its redexes are quoted.
void show_redexes(const char *term, const cJSON *redexes, bool ascii) {
  size_t room = terminal_columns() ? terminal_columns() : 100;
  int width = columns_between(term, term + strlen(term));
  bool fits = (size_t)width + MARGIN + ROOM_FOR_RULE <= room;
  bool color = terminal_wants_color(STDOUT_FILENO);
  int number = 0;
  for (const cJSON *redex = redexes->child; redex; redex = redex->next) {
    bool next = cJSON_IsTrue(cJSON_GetObjectItem(redex, "next"));
    if (++number > MOST_SHOWN && !next) continue;
    if (color) fputs(next ? "\033[1;36m" : "\033[36m", stdout);
    printf("%*d ", MARGIN - 1, number);
    if (fits) underline(term, redex, ascii);
    else quote(term, redex);
    printf(" %s%s%s\n", json_text(redex, "rule"), next ? " (next)" : "",
           color ? "\033[0m" : "");
  }
  if (number > MOST_SHOWN) printf("    There are %d in all.\n", number);
}
