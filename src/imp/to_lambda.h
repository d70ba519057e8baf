// An IMP program and its state, as a pure λ-term. The state must have all the
// program's variables.
#ifndef ROSSER_IMP_TO_LAMBDA_H
#define ROSSER_IMP_TO_LAMBDA_H

#include "imp/program.h"

// The text has no newline at its end.
bool imp_to_lambda(Arena *arena, Text *out, const Term *program,
                   const State *state, bool ascii);

// Runs that term, and decodes its normal form into the state.
bool imp_run_via_lambda(Arena *arena, const Term *program, State *state);

#endif
