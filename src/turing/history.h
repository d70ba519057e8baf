// Shows a machine's run: a line for each step, or a space-time diagram.
#ifndef ROSSER_TURING_HISTORY_H
#define ROSSER_TURING_HISTORY_H

#include "turing/tape.h"

// The part of space and time that a run covers.
typedef struct {
  int64_t first, last; // Positions.
  uint64_t steps;
  bool halts;
  size_t state_width; // Of the longest name, in columns.
} Extent;

// Runs the machine once to measure it. A `max_steps` of 0 is no limit.
bool history_measure(Context *context, const TuringMachine *machine,
                     uint64_t max_steps, Extent *extent);

// As in `carry 10[1]1`. Returns where the head's cell starts and ends in
// `head`.
void history_write_tape(Text *out, const Tape *tape, const Extent *extent,
                        size_t head[2]);

// The row that applies next, as a table has it.
void history_write_row(Text *out, const Tape *tape);

#endif
