// Tables whose long cells wrap.
#ifndef ROSSER_RENDER_TABLE_H
#define ROSSER_RENDER_TABLE_H

#include "render/page.h"

enum { MOST_COLUMNS = 4 };

// In a cell, \n starts a new line. A column holds formulas, or else prose in
// which a formula may stand between backquotes.
typedef struct {
  size_t column_count, row_count;
  const char *headings[MOST_COLUMNS];
  bool prose[MOST_COLUMNS];
  const char *const *cells; // Row by row.
  bool ruled;               // A line parts each row from the next.
} Table;

// As LaTeX, as HTML, or for any other format as text.
bool render_table(Context *context, Text *out, const Page *page,
                  const Table *table);

#endif
