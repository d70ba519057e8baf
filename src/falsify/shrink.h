// Makes a counterexample smaller, until no single change keeps it one.
#ifndef ROSSER_FALSIFY_SHRINK_H
#define ROSSER_FALSIFY_SHRINK_H

#include "falsify/claim.h"
#include "falsify/vocabulary.h"

// What is made as small as can be: the nodes, and then all that is written.
uint64_t shrink_measure(const Term *term);

// After a failure, it gives the smallest that it had by then.
const Term *shrink(Claim *claim, const Vocabulary *vocabulary, Arena *arena,
                   const Term *term);

#endif
