// Turns terms into the core language.
#ifndef ROSSER_MACHINE_LOWER_LOWER_H
#define ROSSER_MACHINE_LOWER_LOWER_H

#include "machine/core.h"

// Adds the expressions, and the definitions that they use, to the program. Each
// expression becomes a static unit in `roots`.
bool lower(Program *program, const Machine *machine,
           const Expression *expressions, size_t count, Unit **roots);

// Makes an IMP program the only unit. Returns NULL on a failure.
Unit *lower_imp(Program *program, Arena *arena, const Term *statement,
                const StateEntry *state, size_t count);

#endif
