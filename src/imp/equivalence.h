// Whether two IMP programs do the same from every state that sets all their
// variables: both end in the same state, both go wrong, or neither ends.
#ifndef ROSSER_IMP_EQUIVALENCE_H
#define ROSSER_IMP_EQUIVALENCE_H

#include "imp/program.h"

// `start` has the variables of both; those that it sets are fixed. False means
// only that no proof was found.
bool imp_prove_equal(Arena *arena, const Term *a, const Term *b,
                     const State *start);

// Tries starting states, small ones first. If the programs differ on one, it
// returns true, and describes that state and both endings. `agreed` counts
// those on which both did the same.
bool imp_find_difference(Arena *arena, const Term *const programs[2],
                         const State *start, Text *state, Text endings[2],
                         size_t *agreed);

#endif
