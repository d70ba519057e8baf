// Makes closed terms with no regard for types, out of the patterns that the
// rules take apart. So the terms are rich in redexes, whatever the operators.
#ifndef ROSSER_FALSIFY_UNTYPED_H
#define ROSSER_FALSIFY_UNTYPED_H

#include "falsify/vocabulary.h"

// A term of about `size` nodes, or NULL if this attempt came to nothing.
const Term *untyped_generate(const Vocabulary *vocabulary, Random *random,
                             Arena *arena, int size);

#endif
