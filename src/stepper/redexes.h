// The redexes from which a reader may choose the next move.
#ifndef ROSSER_STEPPER_REDEXES_H
#define ROSSER_STEPPER_REDEXES_H

#include "stepper/stepper.h"

enum { MOST_REDEXES = 500 };

typedef struct {
  Path from; // For stepper_move_at().
  Move move;
  bool next; // It is the one that the system would take.
} Redex;

typedef VECTOR(Redex) Redexes;

// The system's own next move, and each folded name and each part that one of
// its rules would contract if it stood alone, outermost and leftmost first.
bool redexes_find(const Stepper *stepper, Redexes *redexes);

#endif
