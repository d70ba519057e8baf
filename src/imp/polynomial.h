// Polynomials with integer coefficients, in one canonical form, so that two are
// equal as functions exactly when they are equal as data.
#ifndef ROSSER_IMP_POLYNOMIAL_H
#define ROSSER_IMP_POLYNOMIAL_H

#include "base/arena.h"

enum { MOST_DEGREE = 8, MOST_MONOMIALS = 128 };

typedef struct {
  int64_t coefficient;         // Never 0.
  uint32_t atoms[MOST_DEGREE]; // Numbered from 1, in falling order, then zeros.
} Monomial;

// The constant, if there is one, comes last.
typedef struct {
  size_t count;
  Monomial monomials[];
} Polynomial;

// Each returns NULL if it is given NULL, or if the result is too large.
const Polynomial *polynomial_constant(Arena *arena, int64_t value);
const Polynomial *polynomial_atom(Arena *arena, uint32_t atom);

// a + factor * b
const Polynomial *polynomial_add(Arena *arena, const Polynomial *a,
                                 int64_t factor, const Polynomial *b);
const Polynomial *polynomial_multiply(Arena *arena, const Polynomial *a,
                                      const Polynomial *b);

bool polynomial_same(const Polynomial *a, const Polynomial *b);

// A polynomial as scale * shape + offset. The shape has no constant and no
// common factor, and starts with a positive coefficient. A constant has an
// empty shape.
typedef struct {
  const Polynomial *shape;
  int64_t scale, offset;
} Parts;

Parts polynomial_parts(Arena *arena, const Polynomial *polynomial);

#endif
