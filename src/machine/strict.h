// The strict machine: registers in frames on one stack, for programs by value.
//
// The collector does not know which slots are in use, so every slot below
// `limit` must always hold a valid value. New ones are cleared, and so are
// those above the top at each collection; anything written since is still
// valid.
#ifndef ROSSER_MACHINE_STRICT_H
#define ROSSER_MACHINE_STRICT_H

#include "machine/heap.h"

typedef struct {
  Value *frame;
  Value *limit; // A frame that ends here still has room to regroup arguments.
  Value *statics;
  Heap heap;

  Image image;
  Unit *root;
  Region stack_space, static_space;
  size_t slots_in_use; // Of the top frame, during a collection.
  bool statics_changed;
  Value result;

  // For IMP's loops.
  uint64_t checks, most_rounds;
  Word copied_at; // The site of the loop at which the state was last copied.
  bool cycled, gave_up;
} Strict;

// Close the machine even if this fails.
bool strict_open(Strict *strict, const Machine *machine, Expression expression);
bool strict_load(Strict *strict); // The part of that after lowering.
void strict_close(Strict *strict);

// Runs the program, and leaves its value in `result`.
bool strict_evaluate(Strict *strict);

// For the instruction loop. Each may move the stack and the heap.

// Gives the top frame `slots`, and checks the limits.
bool strict_make_room(Strict *strict, size_t slots);

bool strict_collect(Strict *strict, size_t words, size_t slots_in_use);

// Computes an operator on any operands. Returns 0 on a failure.
Value strict_operate(Strict *strict, Word site, Value left, Value right,
                     size_t slots_in_use);

// `rest` arguments of the site's call have not been taken. Returns false.
bool strict_fail_application(Strict *strict, Word site, size_t rest,
                             Value callee);

enum { ROUNDS_BETWEEN_CHECKS = 256 };

// Returns false to stop a loop.
bool strict_check_round(Strict *strict, Word site);

bool strict_fail_unset(Strict *strict, Word site);

#endif
