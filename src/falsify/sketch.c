#include "falsify/sketch.h"

#include "falsify/program.h"
#include "rules/code.h"

void sketch_undo(Sketch *sketch, size_t solved) {
  while (sketch->solved.count > solved)
    ((Term *)VECTOR_POP(&sketch->solved))->slots[UNKNOWN_VALUE].child = NULL;
}

// True, too, if it cannot tell.
bool sketch_holds(Sketch *sketch, const Term *whole, const Term *unknown) {
  whole = known(whole);
  if (!whole->arity || !term_is_open(whole)) return whole == unknown;
  if (!sketch_enter(sketch)) return true;
  bool found = false;
  for (size_t i = 0; !found && i < whole->arity; i++)
    found = sketch_holds(sketch, term_child(whole, i), unknown);
  return sketch_leave(sketch, found);
}

static bool can_be(const Term *unknown, const Term *value) {
  Sort sort = unknown_sort(unknown);
  if (value->op == OP_UNKNOWN) return sort_fits(unknown_sort(value), sort);
  return sort == SORT_OTHER ||
         sort_admits(sort, key_of(value), term_operator(value));
}

static bool solve(Sketch *sketch, const Term *unknown, const Term *value) {
  if (unknown->op != OP_UNKNOWN || !can_be(unknown, value) ||
      sketch_holds(sketch, value, unknown) ||
      !VECTOR_PUSH(sketch->arena->context, &sketch->solved, unknown))
    return false;
  ((Term *)unknown)->slots[UNKNOWN_VALUE].child = value;
  return true;
}

bool sketch_unify(Sketch *sketch, const Term *a, const Term *b) {
  if (!a || !b) return false;
  a = known(a);
  b = known(b);
  if (a == b || a->op == OP_ABSENT || b->op == OP_ABSENT) return true;
  if (a->op == OP_UNKNOWN || b->op == OP_UNKNOWN)
    return solve(sketch, a, b) || solve(sketch, b, a);
  if (!term_same_node(a, b) || !sketch_enter(sketch)) return false;
  bool same = true;
  for (size_t i = 0; same && i < a->arity; i++)
    same = sketch_unify(sketch, term_child(a, i), term_child(b, i));
  return sketch_leave(sketch, same);
}

bool sketch_try_unify(Sketch *sketch, const Term *a, const Term *b) {
  size_t solved = sketch->solved.count;
  if (sketch_unify(sketch, a, b)) return true;
  sketch_undo(sketch, solved);
  return false;
}

// The parts of a compound type are left unknown.
static const Term *some_type(Sketch *sketch) {
  const ShapeList *types = &sketch->vocabulary->types;
  bool compound = random_one_in(sketch->random, 4);
  Shape chosen = {0};
  for (size_t i = 0, seen = 0; i < types->count; i++)
    if ((compound || !types->items[i].pattern->arity) &&
        random_one_in(sketch->random, ++seen))
      chosen = types->items[i];
  if (!chosen.pattern)
    return term_named(sketch->arena, OP_BASE_TYPE, NO_SPAN,
                      symbol_of(sketch->arena->context, "A"));
  Instance instance;
  instance_start(&instance, sketch, chosen.rule);
  return instance_build(&instance, chosen.pattern);
}

static const Term *some_value(Sketch *sketch, Sort sort) {
  switch (sort) {
  case SORT_TYPE: return some_type(sketch);
  case SORT_NAME: return some_name(sketch->vocabulary->names, sketch->random);
  case SORT_CONTEXT:
  case SORT_SET: return &EMPTY;
  default:
    return vocabulary_literal(sketch->vocabulary, sketch->random,
                              sort == SORT_TERM ? SORT_CONSTANT : sort);
  }
}

static bool has_variable(const Term *type) {
  for (size_t i = 0; i < type->arity; i++)
    if (has_variable(term_child(type, i))) return true;
  return type->op == OP_TYPE_VARIABLE;
}

static const Term *complete_children(Sketch *sketch, const Term *term) {
  const Term *children[MOST_CHILDREN];
  for (size_t i = 0; i < term->arity; i++) {
    children[i] = sketch_complete(sketch, term_child(term, i));
    if (!children[i]) return NULL;
    // A type that was generalised is left for inference to find.
    if (is_optional_child(term_operator(term), i) && has_variable(children[i]))
      children[i] = &ABSENT;
  }
  return term_with_children(sketch->arena, term, children);
}

const Term *sketch_complete(Sketch *sketch, const Term *term) {
  if (!term) return NULL;
  term = known(term);
  if (term->op == OP_UNKNOWN &&
      !sketch_unify(sketch, term, some_value(sketch, unknown_sort(term))))
    return NULL;
  term = known(term);
  if (!term->arity) return term;
  if (!sketch_enter(sketch)) return NULL;
  term = complete_children(sketch, term);
  sketch_leave(sketch, true);
  return term;
}
