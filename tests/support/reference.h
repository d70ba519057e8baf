// A plain reducer to hold the machine to: de Bruijn indices, substitution and
// recursion, sharing no code with it. It knows small integers, Booleans and
// data, and ignores types.
#ifndef ROSSER_TESTS_REFERENCE_H
#define ROSSER_TESTS_REFERENCE_H

#include "machine/machine.h"

typedef struct Plain Plain;

typedef enum {
  REFERENCE_RESULT,
  REFERENCE_ERROR,
  REFERENCE_GAVE_UP, // Too many steps, or too large a number.
} Verdict;

typedef struct {
  Verdict verdict;
  const Plain *result;
  Span blamed; // For an error.
} Reduction;

// By need is reduced by name.
Reduction reference_reduce(Arena *arena, const Term *term, Strategy strategy);

const Plain *plain_of(Arena *arena, const Term *term);
const Plain *plain_eta_reduced(Arena *arena, const Plain *plain);
bool plain_equal(const Plain *a, const Plain *b);
bool plain_has_function(const Plain *plain);
uint64_t plain_size(const Plain *plain);

#endif
