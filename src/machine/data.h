// What both machines do with data in the heap. The tail of a tuple, a record or
// a chain of arms is never a thunk.
#ifndef ROSSER_MACHINE_DATA_H
#define ROSSER_MACHINE_DATA_H

#include "machine/heap.h"

// What the selector `term` takes from the value, or 0 if it does not apply.
Value data_select(const Heap *heap, const Term *term, Value value);

// The function for the variant among a chain of arms, or 0.
Value data_find_arm(const Heap *heap, Value arms, Value variant);

// Says why the selector or branch cannot take the value. Returns false.
bool fail_data(const Heap *heap, const Term *term, Value value);

typedef struct {
  Value left, right;
} ValuePair;

typedef VECTOR(ValuePair) ValuePairs;

typedef enum {
  LIKE_SO_FAR, // Equal, if the pairs that were added are.
  LIKE_DIFFERENT,
  LIKE_INCOMPARABLE, // Or a failure.
} Likeness;

// One step of `==`, on evaluated values. The leftmost pair is added last.
Likeness data_compare(const Heap *heap, ValuePair pair, ValuePairs *pending);

// Whether the operator compares by structure, given this first operand.
static inline bool compares_data(const Heap *heap, const Term *term,
                                 Value first) {
  return (term->op == OP_EQUAL || term->op == OP_UNEQUAL) &&
         heap_constructor(heap, first);
}

// Blames the comparison `term` for two of its parts. Returns false.
bool fail_comparison(const Heap *heap, const Term *term, ValuePair pair);

#endif
