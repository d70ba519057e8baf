#include "turing/to_lambda.h"

#include "turing/encoding.h"

static bool is_plain(int32_t character) {
  return (unsigned)((character | 0x20) - 'a') < 26 ||
         (unsigned)(character - '0') < 10;
}

// A name that is not plain is replaced by its number, after a prime.
static void write_state(Text *out, const char *prefix,
                        const TuringMachine *machine, size_t state) {
  const char *name = machine->states[state]->text;
  const char *at = name;
  while (is_plain(*at) || *at == '_') at++;
  if (*at) text_format(out, "%s'%zu", prefix, state);
  else text_format(out, "%s_%s", prefix, name);
}

static void write_symbol(Text *out, const TuringMachine *machine,
                         size_t symbol) {
  int32_t character = machine->symbols[symbol];
  if (symbol == BLANK) text_add(out, "blank");
  else if (is_plain(character)) text_format(out, "symbol_%c", (char)character);
  else text_format(out, "symbol'%zu", symbol);
}

static void write_selector(Text *out, size_t chosen, size_t count) {
  for (size_t i = 0; i < count; i++) text_format(out, " c%zu", i + 1);
  text_format(out, " = c%zu\n", chosen + 1);
}

static void write_rows(Text *out, const TuringMachine *machine, size_t state) {
  write_state(out, "rows", machine, state);
  text_add(out, " cell = cell\n");
  for (size_t symbol = 0; symbol < machine->symbol_count; symbol++) {
    Transition row = turing_row(machine, state, symbol);
    text_add(out, row.move ? "  (row " : "  no_row\n");
    if (!row.move) continue;
    write_symbol(out, machine, row.write);
    text_add(out, row.move < 0 ? " move_left " : " move_right ");
    write_state(out, "state", machine, row.next);
    text_add(out, ")\n");
  }
}

static void write_start(Text *out, const TuringMachine *machine) {
  text_add(out,
           "\n-- The result hands over the steps, the state and the tape.\n"
           "run table blank nil ");
  write_state(out, "state", machine, 0);
  text_add(out, " nil ");
  write_symbol(out, machine, machine->input_length ? machine->input[0] : BLANK);
  for (size_t i = 1; i < machine->input_length; i++) {
    text_add(out, "\n  (cons ");
    write_symbol(out, machine, machine->input[i]);
  }
  text_add(out, " nil");
  text_repeat(out, ")", size_max(machine->input_length, 1) - 1);
}

bool turing_to_lambda(Context *context, Text *out, const TuringMachine *machine,
                      bool ascii) {
  encoding_include(out, "common", ascii);
  encoding_include(out, "turing", ascii);
  text_add(out, "-- Each symbol and each state picks its own case.\n");
  for (size_t i = 0; i < machine->symbol_count; i++) {
    write_symbol(out, machine, i);
    write_selector(out, i, machine->symbol_count);
  }
  for (size_t i = 0; i < machine->state_count && context_poll(context); i++) {
    write_state(out, "state", machine, i);
    write_selector(out, i, machine->state_count);
  }
  text_add_byte(out, '\n');
  for (size_t i = 0; i < machine->state_count; i++) write_rows(out, machine, i);
  text_add(out, "table state = state");
  for (size_t i = 0; i < machine->state_count; i++)
    write_state(out, " rows", machine, i);
  text_add_byte(out, '\n');
  write_start(out, machine);
  return !failed(context);
}

static uint64_t decode_count(const Term *list) {
  uint64_t count = 0;
  Choice link = encoding_choice(list);
  for (uint64_t bit = 1; link.alternative == CHOICE_CONS; bit <<= 1) {
    if (encoding_choice(link.fields[0]).alternative == CHOICE_YES) count |= bit;
    link = encoding_choice(link.fields[1]);
  }
  return count;
}

static bool add_cell(Tape *tape, const Term *symbol) {
  return VECTOR_PUSH(tape->context, &tape->cells,
                     (Cell)encoding_choice(symbol).alternative);
}

static bool add_cells(Tape *tape, const Term *list) {
  for (Choice link = encoding_choice(list); link.alternative == CHOICE_CONS;
       link = encoding_choice(link.fields[1]))
    if (!add_cell(tape, link.fields[0])) return false;
  return true;
}

static bool decode(Tape *tape, const Term *result) {
  enum { STEPS, STATE, LEFT, CELL, RIGHT };
  Choice parts = encoding_choice(result);
  tape->steps = decode_count(parts.fields[STEPS]);
  tape->state = encoding_choice(parts.fields[STATE]).alternative;
  tape->cells.count = 0;
  if (!add_cells(tape, parts.fields[LEFT])) return false;
  tape->head = tape->cells.count;
  for (size_t i = 0; i < tape->head / 2; i++) {
    Cell *cells = tape->cells.items;
    Cell cell = cells[i];
    cells[i] = cells[tape->head - 1 - i];
    cells[tape->head - 1 - i] = cell;
  }
  return add_cell(tape, parts.fields[CELL]) &&
         add_cells(tape, parts.fields[RIGHT]);
}

// More work than any run of this many steps can take; 0 for no limit.
static uint64_t work_for(const TuringMachine *machine, uint64_t steps) {
  uint64_t each =
      1000 + 100 * (uint64_t)(machine->state_count + machine->symbol_count);
  uint64_t count = steps + machine->input_length + 100;
  return steps && steps < UINT32_MAX ? each * count : 0;
}

bool tape_run_via_lambda(Arena *arena, Tape *tape, uint64_t max_steps) {
  Text program = {.context = tape->context};
  turing_to_lambda(tape->context, &program, tape->machine, false);
  const Term *result =
      encoding_evaluate(arena, &program, work_for(tape->machine, max_steps));
  text_free(&program);
  bool halted = result && decode(tape, result) &&
                (!max_steps || tape->steps <= max_steps);
  return halted || tape_fail_steps(tape->context, max_steps);
}
