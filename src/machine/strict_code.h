// The strict machine's instructions. Operands name slots of the current frame,
// unless they are said to be something else.
//
// Slot 0 holds the closure, with the return address in its high half. The
// arguments follow. A call's frame starts at the slot that will get its result,
// and the last word of a call says which that is, so a return can find its way.
#ifndef ROSSER_MACHINE_STRICT_CODE_H
#define ROSSER_MACHINE_STRICT_CODE_H

#include "machine/image.h"

// clang-format off
// X(NAME, what strict_loop.c does for it). The _SMALL form of each has a small
// integer, as a Value, in place of its right operand.
#define WITH_SMALL(X, NAME, handler) \
  X(NAME, handler(&r, OP_##NAME, false)) \
  X(NAME##_SMALL, handler(&r, OP_##NAME, true))

#define STRICT_INSTRUCTIONS(X) \
  /* target, left, right, site */ \
  WITH_SMALL(X, ADD, compute) WITH_SMALL(X, SUBTRACT, compute) \
  WITH_SMALL(X, MULTIPLY, compute) WITH_SMALL(X, DIVIDE, compute) \
  WITH_SMALL(X, REMAINDER, compute) \
  X(OPERATE, operate(&r, false)) \
  /* label, left, right, site, the outcome on which to jump */ \
  WITH_SMALL(X, LESS, compare) WITH_SMALL(X, AT_MOST, compare) \
  WITH_SMALL(X, GREATER, compare) WITH_SMALL(X, AT_LEAST, compare) \
  WITH_SMALL(X, EQUAL, compare) WITH_SMALL(X, UNEQUAL, compare) \
  /* label, Boolean, site, which operand it is, the outcome on which to jump */ \
  X(TEST, test(&r)) \
  /* label */ \
  X(JUMP, jump(&r, r.pc[1])) \
  X(JUMP_IF_CHECKED, jump_if_checked(&r)) \
  /* target, source */ \
  X(MOVE, set(&r, slot(&r, 2))) \
  X(IMMEDIATE, set(&r, immediate(&r, 2))) \
  X(STATIC, set(&r, r.strict->statics[r.pc[2] - 1])) \
  X(FIELD, set(&r, wide_field(closure(&r), r.pc[2]))) \
  X(SELF, set(&r, (Ref)r.frame[0])) \
  /* target, chain, length, value */ \
  X(LINK, link_value(&r)) \
  /* target, chain, length, position */ \
  X(LOOKUP, look_up(&r)) \
  /* target, header, slots in use, fields…; field -1 - i is the closure's ith */ \
  X(MAKE, make_object(&r)) \
  /* label, value, header: jumps unless the value has that constructor */ \
  X(UNLESS_DATA, unless_data(&r)) \
  /* target, data, index */ \
  X(PART, take_part(&r)) \
  /* target, value, site: any selector */ \
  X(SELECT, select_part(&r)) \
  /* value, site: no arm takes the value */ \
  X(NO_ARM, reject_data(&r, 1)) \
  /* header, frame: the callee is this closure, or needs none */ \
  X(CALL, call(&r)) \
  /* header, count, arguments… */ \
  X(TAIL_CALL_1, tail_call(&r, 1)) X(TAIL_CALL_2, tail_call(&r, 2)) \
  X(TAIL_CALL_3, tail_call(&r, 3)) X(TAIL_CALL, tail_call(&r, r.pc[2])) \
  /* function, count, site, frame */ \
  X(APPLY, apply(&r)) \
  X(TAIL_APPLY, tail_apply(&r)) \
  /* count: where a function returns that was given too many arguments */ \
  X(APPLY_REST, apply_rest(&r)) \
  /* static, frame: a definition is evaluated when it is first needed */ \
  X(FORCE, force(&r)) \
  /* static, value */ \
  X(DEFINE, define(&r)) \
  /* value */ \
  X(RETURN, give_back(&r, slot(&r, 1))) \
  /* value, site: for the right operand of `and` or `or` */ \
  X(RETURN_BOOLEAN, return_boolean(&r)) \
  /* IMP variable, site */ \
  X(CHECK_SET, check_set(&r)) \
  /* site: ends a round of a loop */ \
  X(ROUND, end_round(&r)) \
  X(HALT, halt(&r))

typedef enum {
#define X(name, ...) STRICT_##name,
  STRICT_INSTRUCTIONS(X)
#undef X
} StrictInstruction;
// clang-format on

// After a unit's header come its arity, its number of slots, and its code.
enum { UNIT_ARITY = 1, UNIT_SLOTS, UNIT_WORDS };

// After the headers come the places to which the machine itself has calls
// return: HALT, and an APPLY_REST for each count.
enum { STUB_WORDS = 3, REST_SLOTS = 2 };

static inline Word stub_for(size_t rest) {
  return header_for(OBJECT_CLOSURE, 0) + (Word)(rest * STUB_WORDS);
}

bool strict_compile(Image *image);

#endif
