// The formats in which a figure is written, once it is laid out.
#ifndef ROSSER_RENDER_WRITERS_H
#define ROSSER_RENDER_WRITERS_H

#include "render/figure.h"

// For a terminal or as SVG.
void write_drawing(Figure *figure, Text *out);

void write_latex(Figure *figure, Text *out);
void write_html(Figure *figure, Text *out);

// As a worked answer, whose lines are never broken.
void write_worked_answer(Figure *figure, Text *out, Heading heading);

// For a terminal that is too narrow for the tree.
void write_outline(Figure *figure, Text *out);

// The first line of a worked answer, such as `reduction one using cbv:`.
void write_heading(Text *out, const char *kind, Heading heading);

#endif
