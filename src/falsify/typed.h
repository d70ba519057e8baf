// Makes closed terms that are likely to be well typed, by growing a derivation
// from its root with rules that are chosen at random.
#ifndef ROSSER_FALSIFY_TYPED_H
#define ROSSER_FALSIFY_TYPED_H

#include "falsify/sketch.h"

// Variables, binders and calls are where semantics go wrong.
typedef enum { ORDINARY = 1, BINDERS, CALLS, VARIABLES } Importance;

// A rule's instance, with what is needed to choose it well.
typedef struct {
  const Rule *rule;
  size_t group; // The position of its rule in the system.
  Importance importance;
  uint32_t weight;  // Before this term's tastes.
  uint8_t branches; // Its premises that are about terms.
  bool recurs;      // It has a judgment for a premise.
  bool introduces;  // Its conclusion says what shape the type has.
  bool coerces;     // It has the subject of its own premise.
  uint64_t needs;   // A bit for the judgment of each other premise.
  uint8_t order[MOST_PREMISES];
} Production;

typedef struct {
  const System *system;
  const Map *used; // The names of the rules that have been tested. May be NULL.
  Sketch sketch;
  VECTOR(Production) productions; // Those of one judgment lie together.
  VECTOR(size_t) starts;          // By judgment, and one more for the end.
  VECTOR(uint8_t) tastes;         // By group.
  VECTOR(uint32_t) weights;       // A stack, for the goals in progress.
} TypedGenerator;

bool typed_open(TypedGenerator *generator, const System *system,
                const Vocabulary *vocabulary, Random *random);
void typed_close(TypedGenerator *generator);

// A term of about `size` nodes, or NULL if this attempt came to nothing.
const Term *typed_generate(TypedGenerator *generator, Arena *arena, int size);

#endif
