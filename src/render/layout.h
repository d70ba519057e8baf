// Places a figure's inferences, and cuts it into parts that fit the page.
#ifndef ROSSER_RENDER_LAYOUT_H
#define ROSSER_RENDER_LAYOUT_H

#include "render/figure.h"

// What one part may take up.
typedef struct {
  size_t width, lines;
} Room;

// Places every part as it is, and returns the greatest width.
size_t layout_place(Figure *figure);

// Cuts the figure's one tree into named parts, and places them.
bool layout_split(Figure *figure, Room room);

// Breaks each judgment that is wider than the page into lines.
bool layout_wrap(Figure *figure);

// Puts one premise under another in each rule that is wider than the page.
bool layout_stack(Figure *figure);

// The width that the page has for a tree.
size_t layout_width(const Page *page);

#endif
