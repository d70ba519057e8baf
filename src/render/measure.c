#include "render/measure.h"

#include "base/unicode.h"
#include "render/latex_symbol.h"

enum { ESCAPE_POINTS = 44 };

static size_t character_points(Piece character, bool typed) {
  char first = *character.start;
  if (piece_length(character) > 1) {
    const LatexSymbol *symbol = latex_symbol(character);
    if (symbol) return symbol->points;
    bool subscript = memcmp(character.start, "₀", 2) == 0;
    bool latin = (unsigned char)first <= 0xC5;
    return subscript || latin ? 5 : ESCAPE_POINTS;
  }
  if (typed) return 6;
  if (strchr("ijlrt'", first)) return 4;
  if (strchr("mwMW", first)) return 9;
  return first >= 'A' && first <= 'Z' ? 8 : 5;
}

static size_t piece_points(Piece piece) {
  if (piece.kind == PIECE_SPACE) return 3;
  const LatexSymbol *symbol =
      piece.kind == PIECE_SYMBOL ? latex_symbol(piece) : NULL;
  // The spaces around a relation are counted as pieces of their own.
  if (symbol) return symbol->points - (symbol->spaced ? 5U : 0);
  size_t points = 0;
  for (Piece character = {.end = piece.start}; character.end < piece.end;) {
    character.start = character.end;
    unicode_next(&character.end, piece.end);
    points += character_points(character, piece.kind == PIECE_STRING) +
              (piece.kind == PIECE_KEYWORD);
  }
  return points;
}

static size_t measure_piece(const Page *page, Piece piece) {
  return format_is_latex(page->format)
             ? piece_points(piece)
             : unicode_width(piece.start, piece_length(piece));
}

size_t measure_formula(const Page *page, const char *formula) {
  size_t widest = 0;
  size_t width = 0;
  for (Piece piece = piece_at(formula); piece.kind != PIECE_END;
       piece = piece_at(piece.end)) {
    width =
        piece.kind == PIECE_NEWLINE ? 0 : width + measure_piece(page, piece);
    widest = size_max(widest, width);
  }
  return widest;
}

size_t measure_label(const Page *page, const char *label) {
  size_t columns = unicode_width(label, strlen(label));
  return format_is_latex(page->format) ? columns * 6 : columns;
}

size_t count_lines(const char *text) {
  size_t lines = 1;
  for (; *text; text++) lines += *text == '\n';
  return lines;
}

// Lower is better. The word `in` and a comma end what a reader takes as a unit.
static long break_cost(long depth, Piece before, Piece after) {
  bool natural = piece_is(before, "in") || piece_is(before, ",") ||
                 piece_is(after, "then") || piece_is(after, "else") ||
                 piece_is(after, "⊢") || piece_is(after, "⇓");
  return (2 * depth) + (natural ? 0 : 3);
}

static long depth_change(Piece piece) {
  if (piece.kind != PIECE_SYMBOL) return 0;
  if (strchr("([{", *piece.start) || piece_is(piece, "⟨")) return 1;
  return strchr(")]}", *piece.start) || piece_is(piece, "⟩") ? -1 : 0;
}

// The space, newline or NUL at which the line should end.
static const char *find_break(const Page *page, const char *line, size_t width,
                              size_t shortest) {
  const char *best = NULL;
  long best_cost = 0;
  long depth = 0;
  size_t used = 0;
  size_t best_used = 0;
  Piece before = {PIECE_END, line, line};
  for (Piece piece = piece_at(line);; piece = piece_at(piece.end)) {
    if (best && used > width) return best;
    if (piece.kind == PIECE_END || piece.kind == PIECE_NEWLINE)
      return piece.start;
    if (piece.kind == PIECE_SPACE && used) {
      long cost = break_cost(depth, before, piece_at(piece.end));
      if (!best || best_used < shortest || cost <= best_cost) {
        best = piece.start;
        best_cost = cost;
        best_used = used;
      }
    }
    depth += depth_change(piece);
    used += measure_piece(page, piece);
    before = piece;
  }
}

static void wrap(const Page *page, char *text, size_t width, size_t shortest) {
  for (char *at = text; *(at += find_break(page, at, width, shortest) - at);)
    *at++ = '\n';
}

void wrap_formula(const Page *page, char *formula, size_t width) {
  wrap(page, formula, width, width / 2);
}

void wrap_prose(const Page *page, char *prose, size_t width) {
  wrap(page, prose, width, SIZE_MAX);
}
