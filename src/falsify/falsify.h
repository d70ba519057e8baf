// Searches for a small counterexample to a claim about two systems.
#ifndef ROSSER_FALSIFY_FALSIFY_H
#define ROSSER_FALSIFY_FALSIFY_H

#include "falsify/claim.h"
#include "falsify/vocabulary.h"

enum { LARGEST_SIZE = 100 };

// Fill in the first five fields, and end with falsifier_free().
typedef struct {
  Arena *arena;
  Claim claim;
  uint64_t seed;
  uint64_t tries; // 0 for no limit.
  uint64_t size;  // About how many nodes the largest terms have.

  Vocabulary vocabulary;
  uint64_t tried, undecided;
  uint64_t nodes;             // In all the terms tried.
  const Term *counterexample; // NULL if none was found.
  uint64_t found_at;          // The number of the try that gave the first.
} Falsifier;

// Untyped terms seldom run far, so some of those that test an agreement are
// made from the typing rules of `guide`. If a limit ends the search, the
// failure is in the context, and the fields say how far it had come.
void falsify(Falsifier *falsifier, const System *guide);

// Adds the rules of one system that the claim is about and no term has used.
// Those for constructs that are left out do not count.
typedef VECTOR(const Rule *) RuleList;
bool falsifier_unused(const Falsifier *falsifier, size_t side, RuleList *rules);

void falsifier_free(Falsifier *falsifier);

#endif
