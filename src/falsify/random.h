// SplitMix64, so that a seed gives the same run on every platform.
#ifndef ROSSER_FALSIFY_RANDOM_H
#define ROSSER_FALSIFY_RANDOM_H

#include "base/context.h"

// Start one as `{seed}`.
typedef struct {
  uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
  uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

// `bound` is below 2³². It gives 0 if that is 0.
static inline size_t random_below(Random *random, size_t bound) {
  return (size_t)((random_bits(random) >> 32) * bound >> 32);
}

static inline bool random_one_in(Random *random, size_t odds) {
  return random_below(random, odds) == 0;
}

#endif
