#include "render/latex.h"

#include <utf8proc.h>

#include "base/unicode.h"
#include "render/latex_symbol.h"

static bool is_letter(int32_t character) {
  return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static bool is_digit(int32_t character) {
  return character >= '0' && character <= '9';
}

// A letter must not run into the command before it.
static void separate(Text *out) {
  enum { LONGEST_COMMAND = 24 };
  size_t at = out->length;
  while (at && out->length - at < LONGEST_COMMAND &&
         is_letter(out->bytes[at - 1]))
    at--;
  if (at && at < out->length && out->bytes[at - 1] == '\\')
    text_add_byte(out, ' ');
}

// Writes é as \'{e}, in text mode. Returns whether the character is like that.
static bool write_accented(Text *out, int32_t character) {
  static const char accents[] = "`'^~= u.\" rHv";
  utf8proc_int32_t parts[4];
  if (character == INVALID_CHARACTER ||
      utf8proc_decompose_char(character, parts, COUNT_OF(parts),
                              UTF8PROC_DECOMPOSE, NULL) != 2 ||
      !is_letter(parts[0]))
    return false;
  size_t index = (size_t)parts[1] - 0x300;
  char accent = parts[1] == 0x327 ? 'c' : ' ';
  if (index < sizeof accents - 1) accent = accents[index];
  if (accent == ' ') return false;
  text_format(out, "\\%c{%c}", accent, parts[0]);
  return true;
}

// In text mode. What no standard font has is written as a string's escape.
static void write_foreign(Text *out, Piece piece, int32_t character) {
  const LatexSymbol *symbol = latex_symbol(piece);
  if (symbol) text_format(out, "\\ensuremath{%s}", symbol->latex);
  else if (character == U'ß') text_add(out, "\\ss{}");
  else if (!write_accented(out, character))
    text_format(out, "\\textnormal{\\ttfamily\\char92u\\char123 %X\\char125}",
                (unsigned)unicode_visible(character));
}

static void write_text(Text *out, const char *at, const char *end, bool typed) {
  while (at < end) {
    const char *start = at;
    int32_t character = unicode_next(&at, end);
    if (character < ' ' || character > '~')
      write_foreign(out, (Piece){PIECE_SYMBOL, start, at}, character);
    else if (character == ' ') text_add(out, typed ? "\\ " : " ");
    else if (character == '"' && typed) text_add_byte(out, '"');
    else if (strchr("\\{}$&#^_%~<>|\"`", character))
      text_format(out, typed ? "\\symbol{%d}" : "\\texttt{\\symbol{%d}}",
                  character);
    else if (character == '-' && at < end && *at == '-') text_add(out, "-{}");
    else if (strchr("[]*", character)) text_format(out, "{%c}", character);
    else text_add_byte(out, (char)character);
  }
}

void latex_text(Text *out, const char *text, size_t length) {
  write_text(out, text, text + length, false);
}

static void write_math_character(Text *out, const char **at, const char *end) {
  Piece piece = {PIECE_SYMBOL, *at};
  int32_t character = unicode_next(at, end);
  piece.end = *at;
  if (is_letter(character) || is_digit(character)) {
    if (is_letter(character)) separate(out);
    text_add_byte(out, (char)character);
  } else if (latex_symbol(piece)) {
    text_add(out, latex_symbol(piece)->latex);
  } else {
    text_add(out, "\\textit{");
    write_text(out, piece.start, piece.end, false);
    text_add_byte(out, '}');
  }
}

static bool ends_in_subscript(const char *start, const char *end) {
  return end - start > 3 && memcmp(end - 3, "₀", 2) == 0 &&
         (unsigned char)end[-1] <= 0x89;
}

// Where the digits start that belong below the line.
static const char *find_subscript(const char *start, const char *end,
                                  bool schematic) {
  const char *at = end;
  while (ends_in_subscript(start, at)) at -= 3;
  if (at < end) return at;
  while (at > start && is_digit(at[-1])) at--;
  if (at < end && at - start > 1 && at[-1] == '_') return at - 1;
  return schematic ? at : end;
}

static void write_subscript(Text *out, const char *at, const char *end) {
  if (at == end) return;
  text_add(out, "_{");
  for (at += *at == '_'; at < end;) {
    int32_t digit = unicode_next(&at, end);
    text_add_byte(
        out, (char)(is_digit(digit) ? digit : digit - (int32_t)U'₀' + '0'));
  }
  text_add_byte(out, '}');
}

// name = stem [ subscript ] { "'" }
static void write_word(Text *out, Piece word, bool schematic) {
  const char *primes = word.end;
  while (primes[-1] == '\'') primes--;
  const char *subscript = find_subscript(word.start, primes, schematic);
  bool several = unicode_count(word.start, subscript - word.start) > 1;
  if (word.kind == PIECE_KEYWORD) text_add(out, "\\mathbf{");
  else if (several)
    text_add(out, word.kind == PIECE_CONSTRUCTOR || schematic ? "\\mathsf{"
                                                              : "\\mathit{");
  for (const char *at = word.start; at < subscript;)
    write_math_character(out, &at, subscript);
  if (several) text_add_byte(out, '}');
  write_subscript(out, subscript, primes);
  text_add_bytes(out, primes, (size_t)(word.end - primes));
}

static bool is_sign(Piece piece) {
  return piece_is(piece, "-") && *piece.end != ' ';
}

// A comparison has a space on each side, and the brackets of a variant do not.
static bool opens_angle(Piece piece) {
  return piece_is(piece, "<") && *piece.end != ' ';
}

static bool is_spaced(Piece piece) {
  const LatexSymbol *symbol =
      piece.kind == PIECE_SYMBOL ? latex_symbol(piece) : NULL;
  return symbol && symbol->spaced && !is_sign(piece);
}

static void write_space(Text *out, Piece before, Piece after) {
  bool closed = piece_is(before, ">") && out->length &&
                out->bytes[out->length - 1] != '>';
  if ((is_spaced(before) && !closed) ||
      (is_spaced(after) && !opens_angle(after)) || piece_is(after, "/"))
    text_add_byte(out, ' ');
  else if (before.kind == PIECE_SYMBOL && strchr(".,;", *before.start))
    text_add(out, "\\, ");
  else text_add(out, piece_is(before, "/") ? " " : "\\ ");
}

static void write_symbol(Text *out, Piece before, Piece piece) {
  const LatexSymbol *symbol = latex_symbol(piece);
  // An annotation's colon is tight, and so is a sign.
  bool tight =
      piece_is(piece, ":") ? before.kind != PIECE_SPACE : is_sign(piece);
  bool closes_angle = piece_is(piece, ">") && before.kind != PIECE_SPACE &&
                      before.kind != PIECE_END;
  if (opens_angle(piece)) text_add(out, "\\langle");
  else if (closes_angle) text_add(out, "\\rangle");
  else if (symbol) text_format(out, tight ? "{%s}" : "%s", symbol->latex);
  else write_math_character(out, &piece.start, piece.end);
}

static void write_piece(Text *out, Piece before, Piece piece, MathStyle style) {
  switch (piece.kind) {
  case PIECE_SPACE: write_space(out, before, piece_at(piece.end)); break;
  case PIECE_NEWLINE: text_add(out, style.newline); break;
  case PIECE_SYMBOL: write_symbol(out, before, piece); break;
  case PIECE_NUMBER:
    text_add_bytes(out, piece.start, piece_length(piece));
    break;
  case PIECE_STRING:
    text_add(out, "\\texttt{");
    write_text(out, piece.start, piece.end, true);
    text_add_byte(out, '}');
    break;
  default: write_word(out, piece, style.schematic);
  }
}

void latex_math(Text *out, const char *formula, MathStyle style) {
  bool block = !style.newline && strchr(formula, '\n');
  // The braces keep \\ from taking a bracket that follows as its argument.
  if (block) style.newline = " \\\\ {}";
  // mathpartir would strip plain braces, and take the lines for premises.
  if (block) text_add(out, "\\mathord{\\begin{array}[b]{@{}c@{}}");
  bool marking = false;
  Piece before = {PIECE_END, formula, formula};
  for (Piece piece = piece_at(formula);; piece = piece_at(piece.end)) {
    size_t offset = (size_t)(piece.start - formula);
    bool marked = offset >= style.mark.start && offset < style.mark.end &&
                  piece.kind != PIECE_NEWLINE && piece.kind != PIECE_END;
    if (marked != marking) text_add(out, marked ? "\\underline{" : "}");
    marking = marked;
    if (piece.kind == PIECE_END) break;
    write_piece(out, before, piece, style);
    before = piece;
  }
  if (block) text_add(out, "\\end{array}}");
}

void latex_prose(Text *out, const char *prose) {
  for (const char *end; (end = prose_formula_end(prose)); prose = end + 1) {
    const char *start = strchr(prose, '`');
    latex_text(out, prose, (size_t)(start - prose));
    Text formula = {.context = out->context};
    text_add_bytes(&formula, start + 1, (size_t)(end - start - 1));
    text_add(out, "\\(");
    latex_math(out, text_string(&formula), (MathStyle){.newline = "\\ "});
    text_add(out, "\\)");
    text_free(&formula);
  }
  latex_text(out, prose, strlen(prose));
}
