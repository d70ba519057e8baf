#include "render/space_time.h"

#include <inttypes.h>

#include "render/markup.h"

enum {
  LABELLED_CELL = 22, // Pixels for a cell that shows its symbol.
  MOST_LABELLED_STEPS = 120,
  MOST_LABELLED_CELLS = 48,
  PICTURE_SIZE = 1200,
  MOST_ROWS = 1001, // A larger run is sampled at even intervals.
  MOST_CELLS = 400,
  SWATCH = 14,
  KEY_ROW = 22,
  MOST_KEYS = 32,
};

typedef struct {
  Text *out;
  const TuringMachine *machine;
  const Extent *extent;
  size_t cell; // Pixels.
  bool labelled;
  size_t left; // Of the tape.
  uint64_t steps_a_row;
  int64_t cells_a_column;
} Diagram;

// Past the chosen colours, hues a golden angle apart stay distinct.
static void write_color(Text *out, size_t number, bool for_state) {
  static const char *const states[] = {"#d1242f", "#0969da", "#1a7f37",
                                       "#e16f24", "#8250df", "#1b7c83",
                                       "#bf3989", "#7d4e00"};
  static const char *const symbols[] = {"#ffffff", "#b6c2cf", "#f5d98b",
                                        "#b5e0b5", "#d9c2f0", "#f6bcbc",
                                        "#a8dce8", "#dcc7a8"};
  if (number < COUNT_OF(states))
    text_add(out, (for_state ? states : symbols)[number]);
  else
    text_format(out, "hsl(%zu,60%%,%d%%)", number * 137 % 360,
                for_state ? 40 : 80);
}

static void write_box(Text *out, size_t x, size_t y, size_t width,
                      size_t height, const char *paint, size_t number,
                      bool for_state) {
  text_format(out,
              "<rect x=\"%zu\" y=\"%zu\" width=\"%zu\" height=\"%zu\" %s=\"", x,
              y, width, height, paint);
  write_color(out, number, for_state);
  text_add(out, "\"/>\n");
}

static void write_label(Text *out, size_t x, size_t y, const char *anchor,
                        const char *text) {
  text_format(out, "<text x=\"%zu\" y=\"%zu\" text-anchor=\"%s\">", x, y,
              anchor);
  markup_text(out, text, strlen(text));
  text_add(out, "</text>\n");
}

static void write_symbol(const Diagram *diagram, size_t x, size_t y,
                         const char *anchor, size_t symbol) {
  char buffer[8];
  Text text = TEXT_ON(buffer);
  text_add_character(&text, diagram->machine->symbols[symbol]);
  write_label(diagram->out, x, y, anchor, text_string(&text));
}

static size_t x_of(const Diagram *diagram, int64_t position) {
  return diagram->left + (size_t)((position - diagram->extent->first) /
                                  diagram->cells_a_column) *
                             diagram->cell;
}

static void draw_cells(const Diagram *diagram, const Tape *tape, size_t y) {
  for (int64_t at = diagram->extent->first, end = at;
       at <= diagram->extent->last; at = end) {
    Cell symbol = tape_cell(tape, at);
    while (end <= diagram->extent->last && tape_cell(tape, end) == symbol)
      end += diagram->cells_a_column;
    if (symbol != BLANK)
      write_box(diagram->out, x_of(diagram, at), y,
                x_of(diagram, end) - x_of(diagram, at), diagram->cell, "fill",
                symbol, false);
  }
}

static void draw_step(const Diagram *diagram, const Tape *tape, size_t row) {
  Text *out = diagram->out;
  size_t cell = diagram->cell;
  size_t y = SVG_MARGIN + row * cell;
  size_t head = x_of(diagram, tape_position(tape));
  draw_cells(diagram, tape, y);
  if (!diagram->labelled) {
    write_box(out, head, y, cell, cell, "fill", tape->state, true);
    return;
  }
  size_t baseline = y + SVG_BASELINE + 1;
  write_box(out, head + 1, y + 1, cell - 2, cell - 2,
            "fill=\"none\" stroke-width=\"2\" stroke", tape->state, true);
  write_label(out, diagram->left - SVG_COLUMN, baseline, "end",
              diagram->machine->states[tape->state]->text);
  for (int64_t at = diagram->extent->first; at <= diagram->extent->last; at++)
    if (tape_cell(tape, at) != BLANK)
      write_symbol(diagram, x_of(diagram, at) + cell / 2, baseline, "middle",
                   tape_cell(tape, at));
}

// What the colours mean, where the cells are too small to say.
static void draw_key(const Diagram *diagram, size_t x) {
  const TuringMachine *machine = diagram->machine;
  size_t states = size_min(machine->state_count, MOST_KEYS);
  size_t symbols = size_min(machine->symbol_count, MOST_KEYS);
  for (size_t i = 0; i < states + symbols; i++) {
    size_t y = SVG_MARGIN + (i + (i >= states)) * KEY_ROW;
    size_t label = x + SWATCH + SVG_COLUMN;
    write_box(diagram->out, x, y, SWATCH, SWATCH,
              "stroke=\"" SVG_FAINT "\" fill", i < states ? i : i - states,
              i < states);
    if (i < states)
      write_label(diagram->out, label, y + SWATCH - 2, "start",
                  machine->states[i]->text);
    else write_symbol(diagram, label, y + SWATCH - 2, "start", i - states);
  }
}

static void open_picture(const Diagram *diagram, size_t width, size_t height) {
  const TuringMachine *machine = diagram->machine;
  size_t keys = diagram->labelled
                    ? 0
                    : size_min(machine->state_count, MOST_KEYS) + 1 +
                          size_min(machine->symbol_count, MOST_KEYS);
  size_t key_width = keys ? (diagram->extent->state_width + 5) * SVG_COLUMN : 0;
  size_t right = diagram->left + width + key_width + SVG_MARGIN;
  size_t bottom = size_max(height, keys * KEY_ROW) + 2 * (size_t)SVG_MARGIN;
  text_format(
      diagram->out,
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
      "viewBox=\"0 0 %zu %zu\" font-family=\"'DejaVu Sans Mono',monospace\" "
      "font-size=\"15\" fill=\"" SVG_INK "\" shape-rendering=\"crispEdges\">\n"
      "<title>Space-time diagram: %" PRIu64 " steps</title>\n",
      right, bottom, right, bottom, diagram->extent->steps);
  write_box(diagram->out, 0, 0, right, bottom, "fill", BLANK, false);
  write_box(diagram->out, diagram->left - 1, SVG_MARGIN - 1, width + 2,
            height + 2, "stroke=\"#d0d7de\" fill", BLANK, false);
  if (keys) draw_key(diagram, diagram->left + width + 2 * (size_t)SVG_COLUMN);
}

static uint64_t divided_up(uint64_t total, uint64_t share) {
  return total / share + (total % share != 0);
}

bool render_space_time(Context *context, Text *out,
                       const TuringMachine *machine, const Extent *extent) {
  uint64_t visited = (uint64_t)(extent->last - extent->first + 1);
  uint64_t cells_a_column = divided_up(visited, MOST_CELLS);
  uint64_t steps_a_row =
      divided_up(extent->steps + !extent->steps, MOST_ROWS - 1);
  size_t cells = (size_t)divided_up(visited, cells_a_column);
  size_t rows = (size_t)divided_up(extent->steps, steps_a_row) + 1;
  Diagram diagram = {out,
                     machine,
                     extent,
                     LABELLED_CELL,
                     rows <= MOST_LABELLED_STEPS &&
                         cells <= MOST_LABELLED_CELLS,
                     SVG_MARGIN,
                     steps_a_row,
                     (int64_t)cells_a_column};
  if (diagram.labelled) diagram.left += (extent->state_width + 1) * SVG_COLUMN;
  else diagram.cell = size_max(PICTURE_SIZE / size_max(rows, cells), 2);
  open_picture(&diagram, cells * diagram.cell, rows * diagram.cell);
  Tape tape;
  bool going = tape_start(&tape, context, machine);
  for (size_t row = 0; going && row < rows && !out->failed; row++) {
    draw_step(&diagram, &tape, row);
    uint64_t left = extent->steps - tape.steps;
    going = context_poll(context) &&
            tape_advance(&tape, left < steps_a_row ? left : steps_a_row);
  }
  tape_free(&tape);
  text_add(out, "</svg>\n");
  return !failed(context);
}
