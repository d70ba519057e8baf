// IMP programs and their states.
#ifndef ROSSER_IMP_PROGRAM_H
#define ROSSER_IMP_PROGRAM_H

#include "base/source.h"
#include "machine/machine.h"

// In the order of their names.
typedef VECTOR(StateEntry) State;

// Reads a whole source as one program. An empty one is `skip`.
const Term *imp_read(Arena *arena, const Source *source, bool letters);

// Fails at the first assignment that is used as an expression.
bool imp_require_pure_expressions(Context *context, const Term *program);

// Reads `x=1,y=2`.
bool state_read(Arena *arena, State *state, const char *text);

// Adds the program's variables that the state lacks, unset.
bool state_add_variables(Context *context, State *state, const Term *program);

StateEntry *state_find(const State *state, const Symbol *name);

// Writes the variables that are set, as `x = 1`, with `separator` between them.
bool state_write(Context *context, Text *out, const State *state,
                 const char *separator);

// The variables that are set, as a judgment has them.
const Term *state_term(Arena *arena, const State *state);

// The reverse, for a state or for a configuration that holds one.
bool state_of_term(Context *context, State *state, const Term *term);

#endif
