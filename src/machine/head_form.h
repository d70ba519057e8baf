// Takes the next term on the lazy machine's stack to its head normal form,
// λx₁ … λxₙ. head a₁ … aₘ. Read-back and conversion are loops around this.
#ifndef ROSSER_MACHINE_HEAD_FORM_H
#define ROSSER_MACHINE_HEAD_FORM_H

#include "machine/lazy.h"

// Gives the variable for a binder that evaluation goes under, or 0 on a
// failure. It may make one object of the smallest size.
typedef Ref BinderHandler(void *state, Lazy *lazy, const Variable *parameter);

static inline Ref new_bound_variable(Lazy *lazy, size_t number) {
  Ref ref = heap_new(&lazy->heap, header_for(OBJECT_BOUND, 0));
  heap_object(&lazy->heap, ref)[1] = (Word)number;
  return ref;
}

ALWAYS_INLINE bool supply_variables(Lazy *lazy, BinderHandler *handler,
                                    void *state) {
  const Unit *unit =
      image_unit(&lazy->image, heap_object(&lazy->heap, lazy->self)[0]);
  size_t given = lazy_argument_count(lazy);
  size_t missing = unit->arity - given;
  if (!lazy_spend(lazy, missing * SMALLEST_OBJECT)) return false;
  Ref *places = lazy_insert_last(lazy, missing);
  for (size_t i = 0; i < missing; i++) {
    Ref variable = handler(state, lazy, &unit->parameters[given + i]);
    if (!variable) return false;
    places[missing - 1 - i] = variable;
  }
  return true;
}

// Evaluates `self`. Afterwards `self` is the head, and the arguments are on the
// stack.
ALWAYS_INLINE bool find_head(Lazy *lazy, BinderHandler *handler, void *state) {
  Stop stop = lazy_evaluate(lazy);
  while (stop == STOP_FUNCTION && supply_variables(lazy, handler, state))
    stop = lazy_evaluate(lazy);
  return stop == STOP_HEAD;
}

static inline const Term *stuck_term(const Lazy *lazy, Ref stuck) {
  size_t count = heap_count(&lazy->heap, stuck);
  return lazy->image.sites.items[heap_object(&lazy->heap, stuck)[1 + count]];
}

// If the head is a stuck operator, pushes its operands above its arguments.
static inline bool push_stuck_operands(Lazy *lazy) {
  if (heap_kind(&lazy->heap, lazy->self) != OBJECT_STUCK) return true;
  if (!lazy_spend(lazy, MOST_OPERANDS)) return false;
  const Word *stuck = heap_object(&lazy->heap, lazy->self);
  for (size_t i = heap_count(&lazy->heap, lazy->self); i > 0; i--)
    *lazy->top++ = stuck[i];
  return true;
}

#endif
