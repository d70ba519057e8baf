#include "imp/polynomial.h"

#include <stdlib.h>
#include <string.h>

// Well inside 64 bits, so that callers can negate and step coefficients.
static const int64_t LARGEST = (int64_t)1 << 60;

typedef struct {
  size_t count;
  Monomial monomials[MOST_MONOMIALS];
  bool too_large;
} Sum;

static int compare_atoms(const Monomial *a, const Monomial *b) {
  for (size_t i = 0; i < MOST_DEGREE; i++)
    if (a->atoms[i] != b->atoms[i]) return a->atoms[i] > b->atoms[i] ? -1 : 1;
  return 0;
}

static bool fits(int64_t value) {
  return value <= LARGEST && value >= -LARGEST;
}

static void include(Sum *sum, Monomial monomial, int64_t factor) {
  int64_t amount = 0;
  size_t at = 0;
  while (at < sum->count && compare_atoms(&sum->monomials[at], &monomial) < 0)
    at++;
  Monomial *place = &sum->monomials[at];
  bool present = at < sum->count && compare_atoms(place, &monomial) == 0;
  sum->too_large |=
      __builtin_mul_overflow(monomial.coefficient, factor, &amount) ||
      !fits(amount) || !fits(amount + (present ? place->coefficient : 0)) ||
      (!present && sum->count == MOST_MONOMIALS);
  if (sum->too_large) return;
  if (!present) {
    memmove(place + 1, place, (sum->count++ - at) * sizeof *place);
    *place = monomial;
    place->coefficient = 0;
  }
  place->coefficient += amount;
  if (!place->coefficient)
    memmove(place, place + 1, (--sum->count - at) * sizeof *place);
}

static const Polynomial *keep(Arena *arena, const Sum *sum) {
  size_t size = sum->count * sizeof(Monomial);
  Polynomial *kept =
      sum->too_large ? NULL : arena_allocate(arena, sizeof *kept + size);
  if (!kept) return NULL;
  kept->count = sum->count;
  memcpy(kept->monomials, sum->monomials, size);
  return kept;
}

static const Polynomial *single(Arena *arena, Monomial monomial) {
  Sum sum = {0};
  include(&sum, monomial, 1);
  return keep(arena, &sum);
}

const Polynomial *polynomial_constant(Arena *arena, int64_t value) {
  return single(arena, (Monomial){value});
}

const Polynomial *polynomial_atom(Arena *arena, uint32_t atom) {
  return single(arena, (Monomial){1, {atom}});
}

const Polynomial *polynomial_add(Arena *arena, const Polynomial *a,
                                 int64_t factor, const Polynomial *b) {
  if (!a || !b) return NULL;
  Sum sum = {a->count};
  memcpy(sum.monomials, a->monomials, a->count * sizeof(Monomial));
  for (size_t i = 0; i < b->count; i++) include(&sum, b->monomials[i], factor);
  return keep(arena, &sum);
}

static void include_product(Sum *sum, const Monomial *a, const Monomial *b) {
  Monomial product = {a->coefficient};
  const uint32_t *left = a->atoms;
  const uint32_t *right = b->atoms;
  // The last place stays 0, to end the list.
  for (size_t i = 0; i + 1 < MOST_DEGREE && (*left || *right); i++)
    product.atoms[i] = *left > *right ? *left++ : *right++;
  sum->too_large |= *left || *right;
  include(sum, product, b->coefficient);
}

const Polynomial *polynomial_multiply(Arena *arena, const Polynomial *a,
                                      const Polynomial *b) {
  if (!a || !b) return NULL;
  Sum sum = {0};
  for (size_t i = 0; i < a->count; i++)
    for (size_t j = 0; j < b->count && !sum.too_large; j++)
      include_product(&sum, &a->monomials[i], &b->monomials[j]);
  return keep(arena, &sum);
}

bool polynomial_same(const Polynomial *a, const Polynomial *b) {
  return a->count == b->count &&
         memcmp(a->monomials, b->monomials, a->count * sizeof(Monomial)) == 0;
}

static int64_t common_factor(int64_t a, int64_t b) {
  while (b) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return llabs(a);
}

Parts polynomial_parts(Arena *arena, const Polynomial *polynomial) {
  Parts parts = {0};
  if (!polynomial) return parts;
  Sum shape = {polynomial->count};
  memcpy(shape.monomials, polynomial->monomials,
         shape.count * sizeof(Monomial));
  if (shape.count && !shape.monomials[shape.count - 1].atoms[0])
    parts.offset = shape.monomials[--shape.count].coefficient;
  for (size_t i = 0; i < shape.count; i++)
    parts.scale = common_factor(parts.scale, shape.monomials[i].coefficient);
  if (shape.count && shape.monomials[0].coefficient < 0)
    parts.scale = -parts.scale;
  for (size_t i = 0; i < shape.count && parts.scale; i++)
    shape.monomials[i].coefficient /= parts.scale;
  parts.shape = keep(arena, &shape);
  return parts;
}
