#include "render/markup.h"

#include "base/unicode.h"
#include "render/piece.h"

void markup_text(Text *out, const char *text, size_t length) {
  for (const char *end = text + length; text < end;) {
    int32_t character = unicode_next(&text, end);
    switch (character) {
    case '<': text_add(out, "&lt;"); break;
    case '>': text_add(out, "&gt;"); break;
    case '&': text_add(out, "&amp;"); break;
    case '"': text_add(out, "&quot;"); break;
    case '\n': text_add(out, "<br/>"); break;
    // XML has no way to write these two.
    case 0xFFFE:
    case 0xFFFF: text_add_character(out, 0xFFFD); break;
    default: text_add_character(out, unicode_visible(character));
    }
  }
}

static void write_piece(Text *out, Piece piece, const char *open,
                        const char *close) {
  if (open) text_add(out, open);
  markup_text(out, piece.start, piece_length(piece));
  if (open) text_add(out, close);
}

const char *svg_formula_line(Text *out, const char *formula) {
  static const char *const tags[PIECE_SYMBOL + 1] = {
      [PIECE_KEYWORD] = "<tspan font-weight=\"bold\">",
      [PIECE_STRING] = "<tspan fill=\"#1a7f37\">"};
  Piece piece = piece_at(formula);
  for (; piece.kind != PIECE_END && piece.kind != PIECE_NEWLINE;
       piece = piece_at(piece.end))
    write_piece(out, piece, tags[piece.kind], "</tspan>");
  return piece.kind == PIECE_END ? NULL : piece.end;
}

static void html_piece(Text *out, Piece piece) {
  static const char *const tags[PIECE_SYMBOL + 1][2] = {
      [PIECE_KEYWORD] = {"<b>", "</b>"},
      [PIECE_NAME] = {"<var>", "</var>"},
      [PIECE_STRING] = {"<code>", "</code>"}};
  write_piece(out, piece, tags[piece.kind][0], tags[piece.kind][1]);
}

void html_formula(Text *out, const char *formula, Range mark) {
  bool marking = false;
  for (Piece piece = piece_at(formula);; piece = piece_at(piece.end)) {
    size_t offset = (size_t)(piece.start - formula);
    bool marked =
        offset >= mark.start && offset < mark.end && piece.kind != PIECE_END;
    if (marked != marking) text_add(out, marked ? "<mark>" : "</mark>");
    marking = marked;
    if (piece.kind == PIECE_END) return;
    html_piece(out, piece);
  }
}

void html_prose(Text *out, const char *prose) {
  for (const char *end; (end = prose_formula_end(prose)); prose = end + 1) {
    const char *start = strchr(prose, '`');
    markup_text(out, prose, (size_t)(start - prose));
    for (Piece piece = piece_at(start + 1); piece.start < end;
         piece = piece_at(piece.end))
      html_piece(out, piece);
  }
  markup_text(out, prose, strlen(prose));
}

void svg_open(Text *out, size_t columns, size_t height) {
  size_t width = (columns * SVG_COLUMN) + 2 * (size_t)SVG_MARGIN;
  height += 2 * (size_t)SVG_MARGIN;
  text_format(out,
              "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" "
              "height=\"%zu\" viewBox=\"0 0 %zu %zu\" xml:space=\"preserve\"\n"
              "  font-family=\"'DejaVu Sans Mono', Menlo, monospace\" "
              "font-size=\"14.95\" fill=\"" SVG_INK "\">\n"
              "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
              width, height, width, height);
}

void svg_text_open(Text *out, size_t column, size_t top, const char *style) {
  text_format(out, "<text x=\"%zu\" y=\"%zu\"%s>",
              SVG_MARGIN + (column * SVG_COLUMN),
              SVG_MARGIN + top + SVG_BASELINE, style);
}

void svg_bar(Text *out, size_t column, size_t columns, size_t y,
             const char *color) {
  text_format(out, "<path d=\"M%zu %zu.5h%zu\" stroke=\"%s\"/>\n",
              SVG_MARGIN + (column * SVG_COLUMN), SVG_MARGIN + y,
              columns * SVG_COLUMN, color);
}
