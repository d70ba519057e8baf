// How wide a formula is, and where to break one that is too wide. Widths are
// in points for LaTeX, where they are estimates, and otherwise in columns.
#ifndef ROSSER_RENDER_MEASURE_H
#define ROSSER_RENDER_MEASURE_H

#include "render/page.h"

enum { POINTS_PER_COLUMN = 5 };

static inline size_t measure_columns(const Page *page, size_t columns) {
  return columns * (format_is_latex(page->format) ? POINTS_PER_COLUMN : 1);
}

static inline size_t measure_page(const Page *page) {
  return measure_columns(page, page_columns(page));
}

// Of the widest line.
size_t measure_formula(const Page *page, const char *formula);

// Of a rule's name.
size_t measure_label(const Page *page, const char *label);

size_t count_lines(const char *text);

// Turns spaces into newlines, outside brackets where it can, so that each line
// fits. Strings stay whole, and every byte keeps its place.
void wrap_formula(const Page *page, char *formula, size_t width);

// The same, but it fills each line.
void wrap_prose(const Page *page, char *prose, size_t width);

#endif
