// Compares terms, and says where they first differ. Contexts and sets are the
// same in any order.
#ifndef ROSSER_CHECK_AGREE_H
#define ROSSER_CHECK_AGREE_H

#include "stepper/path.h"

// What may differ. With none, only an annotation that is left out.
enum {
  UP_TO_ALPHA = 1 << 0,
  UP_TO_NAMES = 1 << 1, // A name may be folded or unfolded.
  UP_TO_BOTH = UP_TO_ALPHA | UP_TO_NAMES,
  UP_TO_HOLES = 1 << 2, // A `?` that is wanted stands for anything.
  UP_TO_SCOPE = 1 << 3, // A context may have made a folded name a variable.
  WITH_ANNOTATIONS = 1 << 4, // Those that are wanted may not be left out.
};

typedef struct {
  const Term *wanted, *found; // The first two nodes that differ.
  Path path;                  // To them, if no name was unfolded on the way.
  size_t agreed;              // The nodes before them.
  // The innermost entries of contexts that they are in. One is NULL if the
  // other has a name that its context lacks.
  const Term *wanted_entry, *found_entry;
  bool in_closure; // Those contexts are closures' environments.
} Difference;

// `difference` may be NULL. False if either term is NULL, or on a failure.
bool terms_agree(Arena *arena, const Term *wanted, const Term *found,
                 unsigned allowed, Difference *difference);

#endif
