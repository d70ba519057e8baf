#include "notation/datum.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "base/unicode.h"
#include "notation/messages.h"

typedef struct {
  const char *start;
  size_t first; // Of its items, on the stack.
} OpenList;

typedef struct {
  Scanner *scanner;
  VECTOR(OpenList) open;
  VECTOR(Datum) items;
} Reader;

// Returns false, and stays put, if the comment is not closed.
static bool skip_block_comment(Scanner *scanner) {
  size_t depth = 0;
  for (const char *at = scanner->at; at < scanner->end; at++) {
    bool opens = at[0] == '#' && at[1] == '|';
    if (!opens && !(at[0] == '|' && at[1] == '#')) continue;
    at++;
    depth = opens ? depth + 1 : depth - 1;
    if (depth) continue;
    scanner->at = at + 1;
    return true;
  }
  return false;
}

bool datum_ahead(Scanner *scanner) {
  for (;;) {
    scanner_skip_space(scanner);
    const char *at = scanner->at;
    if (*at == ';' || strncmp(at, "#lang ", 6) == 0) scanner_skip_line(scanner);
    else if (strncmp(at, "#|", 2) != 0 || !skip_block_comment(scanner))
      return at < scanner->end;
  }
}

// escape = "\" ( '"' | "\" | "n" | "t" | "r" | "x" hex digits ";" )
static int32_t read_escape(const char **at) {
  static const char letters[] = "\"\\ntr";
  const char *simple = **at ? strchr(letters, **at) : NULL;
  if (!simple && **at != 'x') return INVALID_CHARACTER;
  const char *digits = ++*at;
  if (simple) return "\"\\\n\t\r"[simple - letters];
  size_t count = strspn(digits, "0123456789abcdefABCDEF");
  if (count < 1 || count > 6 || digits[count] != ';') return INVALID_CHARACTER;
  *at += count + 1;
  int32_t character = (int32_t)strtol(digits, NULL, 16);
  return utf8proc_codepoint_valid(character) ? character : INVALID_CHARACTER;
}

static bool unescape(Scanner *scanner, Text *out) {
  Span quote = scanner_span(scanner, scanner->at++);
  while (scanner->at < scanner->end && *scanner->at != '"') {
    const char *start = scanner->at;
    int32_t character = unicode_next(&scanner->at, scanner->end);
    if (character == '\\') character = read_escape(&scanner->at);
    if (character == INVALID_CHARACTER)
      return fail(scanner->context, STATUS_BAD_INPUT,
                  scanner_span(scanner, start), "%s",
                  *start == '\\' ? ERROR_BAD_ESCAPE : ERROR_NOT_UTF8);
    text_add_character(out, character);
  }
  if (scanner->at == scanner->end)
    return fail(scanner->context, STATUS_BAD_INPUT, quote,
                ERROR_UNCLOSED_STRING);
  scanner->at++;
  return !out->failed;
}

static const Term *read_string(Scanner *scanner) {
  const char *start = scanner->at;
  Text plain = {.context = scanner->context};
  const Term *term = NULL;
  Constant value;
  if (unescape(scanner, &plain) &&
      constant_string(scanner->context, text_string(&plain), plain.length, "",
                      0, &value)) {
    term = term_constant(scanner->arena, OP_CONSTANT,
                         scanner_span(scanner, start), value);
    constant_free(scanner->context, value);
  }
  text_free(&plain);
  return term;
}

static bool starts_number(const char *at) {
  at += *at == '+' || *at == '-';
  at += *at == '.';
  return *at >= '0' && *at <= '9';
}

static void take_word(Scanner *scanner) {
  while (!strchr(" \t\n\f()[]\";", *scanner->at)) {
    const char *next = scanner->at;
    int32_t character = unicode_next(&next, scanner->end);
    if (character == INVALID_CHARACTER || unicode_is_control(character)) return;
    scanner->at = next;
  }
}

static void classify(Scanner *scanner, Datum *atom) {
  const char *text = atom->word->text;
  bool truth = strcmp(text, "#t") == 0 || strcmp(text, "#true") == 0;
  if (truth || strcmp(text, "#f") == 0 || strcmp(text, "#false") == 0) {
    atom->word = NULL;
    atom->constant = term_constant(scanner->arena, OP_CONSTANT, atom->span,
                                   constant_boolean(truth));
  } else if (strncmp(text, "#|", 2) == 0) {
    fail(scanner->context, STATUS_BAD_INPUT, atom->span,
         ERROR_UNCLOSED_COMMENT);
  } else if (strcmp(text, "'") == 0 && strncmp(scanner->at, "()", 2) == 0) {
    scanner->at += 2;
    atom->span.end += 2;
    atom->word = NULL;
    atom->constant = term_new(scanner->arena, OP_NIL, atom->span, NULL);
  } else if (strchr("#`,|{}", *text) || strcmp(text, ".") == 0 ||
             strcmp(text, "'") == 0) {
    fail(scanner->context, STATUS_BAD_INPUT, atom->span,
         ERROR_SCHEME_UNSUPPORTED, *text == '#' ? 60 : 1, text);
  }
}

static Datum read_atom(Scanner *scanner) {
  const char *start = scanner->at;
  Datum atom = {0};
  if (*start == '"') atom.constant = read_string(scanner);
  else take_word(scanner);
  atom.span = scanner_span(scanner, start);
  if (*start == '"') return atom;
  if (scanner->at == start) scanner_expected(scanner, "an expression");
  else if (starts_number(start)) atom.constant = scanner_number(scanner, start);
  else
    atom.word =
        symbol_intern(scanner->context, start, (size_t)(scanner->at - start));
  if (atom.word) classify(scanner, &atom);
  return atom;
}

static char closer_of(OpenList list) { return *list.start == '(' ? ')' : ']'; }

static void close_list(Reader *reader) {
  Scanner *scanner = reader->scanner;
  Context *context = scanner->context;
  const char *closer = scanner->at++;
  if (!reader->open.count) {
    fail(context, STATUS_BAD_INPUT, scanner_span(scanner, closer),
         ERROR_NO_OPENER, *closer);
    return;
  }
  OpenList open = VECTOR_POP(&reader->open);
  if (*closer != closer_of(open))
    fail(context, STATUS_BAD_INPUT, scanner_span(scanner, closer),
         ERROR_WRONG_CLOSER, closer_of(open), *closer);
  Datum list = {scanner_span(scanner, open.start),
                .count = reader->items.count - open.first};
  if (list.count)
    list.items =
        arena_copy(scanner->arena, VECTOR_FROM(&reader->items, open.first),
                   list.count * sizeof(Datum));
  reader->items.count = open.first;
  (void)VECTOR_PUSH(context, &reader->items, list);
}

static void report_unclosed(Scanner *scanner, OpenList open) {
  char opener[] = {*open.start, '\0'};
  char closer[] = {closer_of(open), '\0'};
  uint32_t place = scanner_span(scanner, open.start).start;
  fail(scanner->context, STATUS_BAD_INPUT, (Span){place, place + 1},
       ERROR_UNCLOSED, opener, closer);
  hint(scanner->context, HINT_UNCLOSED, closer);
}

static void advance(Reader *reader) {
  Scanner *scanner = reader->scanner;
  if (!datum_ahead(scanner)) {
    if (reader->open.count) report_unclosed(scanner, VECTOR_TOP(&reader->open));
    else scanner_expected(scanner, "an expression");
  } else if (*scanner->at == '(' || *scanner->at == '[') {
    OpenList list = {scanner->at++, reader->items.count};
    (void)VECTOR_PUSH(scanner->context, &reader->open, list);
  } else if (*scanner->at == ')' || *scanner->at == ']') {
    close_list(reader);
  } else {
    Datum atom = read_atom(scanner);
    (void)VECTOR_PUSH(scanner->context, &reader->items, atom);
  }
}

const Datum *datum_read(Scanner *scanner) {
  Context *context = scanner->context;
  Reader reader = {scanner};
  do advance(&reader);
  while (reader.open.count && !failed(context) && context_tick(context));
  const Datum *datum =
      failed(context)
          ? NULL
          : arena_copy(scanner->arena, reader.items.items, sizeof *datum);
  VECTOR_FREE(context, &reader.open);
  VECTOR_FREE(context, &reader.items);
  return datum;
}
