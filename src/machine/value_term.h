// Reads a program's value back as a closed term. A closure becomes its source,
// with the terms of its free variables' values put in.
#ifndef ROSSER_MACHINE_VALUE_TERM_H
#define ROSSER_MACHINE_VALUE_TERM_H

#include "machine/heap.h"

// `statics[i - 1]` is static object i.
const Term *value_term(Arena *arena, const Image *image, const Heap *heap,
                       const Value *statics, Value value);

#endif
