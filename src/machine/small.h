// Operators on integers of 63 bits, which need none of the general code.
#ifndef ROSSER_MACHINE_SMALL_H
#define ROSSER_MACHINE_SMALL_H

#include "machine/object.h"

static inline bool is_comparison(Op op) {
  return op >= OP_LESS && op <= OP_UNEQUAL;
}
static inline bool is_arithmetic(Op op) {
  return op >= OP_ADD && op <= OP_REMAINDER;
}

static inline bool fits_small(Constant constant) {
  return constant.kind == CONSTANT_INTEGER &&
         small_of(small_value(constant.as.integer)) == constant.as.integer;
}

// On 2a + 1 and 2b + 1. Returns false if the general code must do it.
ALWAYS_INLINE bool compute_small(Op op, int64_t a, int64_t b, int64_t *result) {
  switch (op) {
  case OP_ADD: return !__builtin_add_overflow(a, b - 1, result);
  case OP_SUBTRACT: return !__builtin_sub_overflow(a, b - 1, result);
  case OP_MULTIPLY:
    if (__builtin_mul_overflow(a >> 1, b - 1, result)) return false;
    *result += 1;
    return true;
  default:
    a >>= 1;
    b >>= 1;
    if (b == 0 || b == -1) return false;
    *result = (int64_t)small_value(op == OP_DIVIDE ? a / b : a % b);
    return true;
  }
}

ALWAYS_INLINE bool holds_of_small(Op op, int64_t a, int64_t b) {
  switch (op) {
  case OP_LESS: return a < b;
  case OP_AT_MOST: return a <= b;
  case OP_GREATER: return a > b;
  case OP_AT_LEAST: return a >= b;
  case OP_EQUAL: return a == b;
  default: return a != b;
  }
}

#endif
