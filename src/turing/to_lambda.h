// A Turing machine and its tape, as a pure λ-term.
#ifndef ROSSER_TURING_TO_LAMBDA_H
#define ROSSER_TURING_TO_LAMBDA_H

#include "turing/tape.h"

// The text has no newline at its end.
bool turing_to_lambda(Context *context, Text *out, const TuringMachine *machine,
                      bool ascii);

// Runs that term, and decodes its normal form into the tape, as tape_run()
// would have left it.
bool tape_run_via_lambda(Arena *arena, Tape *tape, uint64_t max_steps);

#endif
