#include "turing/history.h"

#include "base/unicode.h"

static size_t name_width(const Symbol *name) {
  return unicode_width(name->text, name->length);
}

bool history_measure(Context *context, const TuringMachine *machine,
                     uint64_t max_steps, Extent *extent) {
  *extent = (Extent){.last = (int64_t)size_max(machine->input_length, 1) - 1};
  for (size_t i = 0; i < machine->state_count; i++)
    extent->state_width =
        size_max(extent->state_width, name_width(machine->states[i]));
  Tape tape;
  bool going = tape_start(&tape, context, machine);
  while (going && !tape_halted(&tape) &&
         (!max_steps || tape.steps < max_steps)) {
    going = tape_advance(&tape, 1);
    int64_t position = tape_position(&tape);
    if (position < extent->first) extent->first = position;
    if (position > extent->last) extent->last = position;
  }
  extent->steps = tape.steps;
  extent->halts = going && tape_halted(&tape);
  tape_free(&tape);
  return going;
}

// Each cell has a gap on both sides, and the head's gaps hold its brackets.
void history_write_tape(Text *out, const Tape *tape, const Extent *extent,
                        size_t head[2]) {
  const Symbol *state = tape->machine->states[tape->state];
  int64_t position = tape_position(tape);
  text_add(out, state->text);
  text_repeat(out, " ", extent->state_width - name_width(state) + 1);
  for (int64_t at = extent->first; at <= extent->last; at++) {
    if (at == position) head[0] = out->length;
    if (at != position + 1) text_add_byte(out, at == position ? '[' : ' ');
    text_add_character(out, tape->machine->symbols[tape_cell(tape, at)]);
    if (at != position) continue;
    text_add_byte(out, ']');
    head[1] = out->length;
  }
}

void history_write_row(Text *out, const Tape *tape) {
  const TuringMachine *machine = tape->machine;
  Transition row = tape_next_row(tape);
  text_format(out, "%s ", machine->states[tape->state]->text);
  text_add_character(out, machine->symbols[tape->cells.items[tape->head]]);
  text_add(out, " -> ");
  text_add_character(out, machine->symbols[row.write]);
  text_format(out, " %c %s", row.move < 0 ? 'L' : 'R',
              machine->states[row.next]->text);
}
