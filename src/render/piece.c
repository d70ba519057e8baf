#include "render/piece.h"

#include <string.h>

#include "base/unicode.h"

static const char *const KEYWORDS[] = {
    "let",  "rec", "in",    "if",  "then", "else", "fun",
    "and",  "or",  "not",   "len", "case", "of",   "match",
    "with", "as",  "while", "do",  "end",  "skip", NULL};
static const char *const CONSTANTS[] = {"true", "false", "val", "unit",
                                        "fst",  "snd",   "inl", "inr",
                                        "fix",  "list",  NULL};
// Longest first.
static const char *const COMPOUNDS[] = {"|->", "===", "|-", "->", "=>",
                                        "<=",  ">=",  "==", "!=", "<:",
                                        ":=",  "::",  NULL};

bool piece_is(Piece piece, const char *text) {
  return *piece.start == *text && strlen(text) == piece_length(piece) &&
         memcmp(piece.start, text, piece_length(piece)) == 0;
}

static bool is_among(Piece piece, const char *const *words) {
  for (; *words; words++)
    if (piece_is(piece, *words)) return true;
  return false;
}

static int32_t take(const char **at) {
  return unicode_next(at, *at + size_max(strnlen(*at, 4), 1));
}

static bool is_digit(int32_t character) {
  return character >= '0' && character <= '9';
}

static bool starts_name(int32_t character) {
  if (character == U'λ' || character == U'Λ') return false;
  return character == '_' || unicode_is_letter(character);
}

static bool continues_name(int32_t character) {
  return starts_name(character) || is_digit(character) || character == '\'' ||
         unicode_is_suffix(character);
}

static Piece word(const char *start) {
  Piece piece = {PIECE_NAME, start, start};
  for (const char *at = start; continues_name(take(&at));) piece.end = at;
  bool several_letters = piece_length(piece) > 1 && *start > 0 &&
                         start[1] >= 'A' && start[1] != '_';
  bool capital = *start >= 'A' && *start <= 'Z';
  if (is_among(piece, KEYWORDS)) piece.kind = PIECE_KEYWORD;
  else if (is_among(piece, CONSTANTS) ||
           (several_letters && (capital || *piece.end == '(')))
    piece.kind = PIECE_CONSTRUCTOR;
  return piece;
}

static Piece number(const char *start) {
  const char *at = start;
  while (is_digit(*at) || ((*at == '.' || *at == 'e') && is_digit(at[1])) ||
         (*at == 'e' && at[1] == '-') || (*at == '-' && at[-1] == 'e'))
    at++;
  return (Piece){PIECE_NUMBER, start, at};
}

static Piece string(const char *start) {
  const char *at = start + 1;
  while (*at && *at != '"' && *at != '\n') at += *at == '\\' && at[1] ? 2 : 1;
  return (Piece){PIECE_STRING, start, at + (*at == '"')};
}

Piece piece_at(const char *at) {
  if (!*at) return (Piece){PIECE_END, at, at};
  if (*at == ' ') return (Piece){PIECE_SPACE, at, at + 1};
  if (*at == '\n') return (Piece){PIECE_NEWLINE, at, at + 1};
  if (*at == '"') return string(at);
  if (is_digit(*at)) return number(at);
  const char *next = at;
  if (starts_name(take(&next))) return word(at);
  for (const char *const *symbol = COMPOUNDS; *symbol; symbol++)
    if (*at == **symbol && strncmp(at, *symbol, strlen(*symbol)) == 0)
      return (Piece){PIECE_SYMBOL, at, at + strlen(*symbol)};
  return (Piece){PIECE_SYMBOL, at, next};
}

const char *prose_formula_end(const char *prose) {
  const char *start = strchr(prose, '`');
  if (!start) return NULL;
  Piece piece = piece_at(start + 1);
  while (piece.kind != PIECE_END && !piece_is(piece, "`"))
    piece = piece_at(piece.end);
  return piece.kind == PIECE_END ? NULL : piece.start;
}
