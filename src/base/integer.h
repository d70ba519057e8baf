// Integers of any size. This is the only module that uses GMP.
#ifndef ROSSER_BASE_INTEGER_H
#define ROSSER_BASE_INTEGER_H

#include "base/constant.h"

typedef enum {
  ARITHMETIC_ADD,
  ARITHMETIC_SUBTRACT,
  ARITHMETIC_MULTIPLY,
  ARITHMETIC_DIVIDE,
  ARITHMETIC_REMAINDER,
} Arithmetic;

// Division truncates towards zero. The divisor must not be 0.
bool integer_compute(Context *context, Arithmetic operation, Constant a,
                     Constant b, Constant *result);

// Negative, zero or positive, as `a` is below, at or above `b`.
int integer_compare(Constant a, Constant b);

// The nearest float, or an infinity.
double integer_to_float(Constant integer);

// The count is the magnitude's, and the bits are in two's complement.
size_t integer_bit_count(Constant integer);
bool integer_bit(Constant integer, size_t index);

bool integer_parse(Context *context, const char *digits, size_t count,
                   Constant *result);
bool integer_write(Context *context, Text *out, Constant integer);

#endif
