#include "falsify/untyped.h"

#include "falsify/program.h"

// Most mixtures of many constructs get stuck at once, so a term has only a few.
enum { PALETTE_SIZE = 6, ATTEMPTS = 16 };

typedef struct Bound {
  const Term *name;
  const struct Bound *outer;
} Bound;

typedef struct {
  const Language *language;
  Random *random;
  Arena *arena;
  Shape palette[PALETTE_SIZE];
  Sort literals;
} Grower;

// One use of a pattern.
typedef struct {
  Grower *grower;
  const Term *values[MOST_METAVARIABLES];
  int size, holes; // What is left to share, and among how many.
} Filling;

static const Term *grow(Grower *grower, const Bound *scope, Phrase phrase,
                        int size);

static const Term *some_variable(Grower *grower, const Bound *scope) {
  const Term *chosen = NULL;
  for (size_t seen = 0; scope; scope = scope->outer)
    if (random_one_in(grower->random, ++seen)) chosen = scope->name;
  return chosen;
}

static int count_holes(Shape shape) {
  int holes = shape_sort(shape) == SORT_TERM;
  for (size_t i = 0; i < shape.pattern->arity; i++)
    holes += count_holes(shape_child(shape, i));
  return holes;
}

static int take_share(Filling *filling) {
  int share = filling->size;
  if (filling->holes > 1 && share > 0)
    share = (int)random_below(filling->grower->random,
                              (size_t)(2 * share / filling->holes) + 1);
  filling->size -= share;
  filling->holes--;
  return share;
}

static const Term *choose(Filling *filling, Sort sort, const Bound *scope,
                          Phrase phrase) {
  Grower *grower = filling->grower;
  const Language *language = grower->language;
  if (phrase == PHRASE_BINDER) return language_name(language, grower->random);
  switch (sort) {
  case SORT_TERM: return grow(grower, scope, phrase, take_share(filling));
  case SORT_NAME: return some_variable(grower, scope);
  case SORT_TYPE: return &ABSENT;
  default: return language_literal(language, grower->random, sort);
  }
}

static const Term *fill(Filling *filling, Shape shape, const Bound *scope,
                        Phrase phrase) {
  const Term *pattern = shape.pattern;
  const Operator *info = term_operator(pattern);
  int index = rule_metavariable(shape.rule, pattern);
  if (index >= 0 && !filling->values[index])
    filling->values[index] = choose(filling, shape_sort(shape), scope, phrase);
  if (index >= 0) return filling->values[index];
  const Term *children[MOST_CHILDREN];
  for (size_t i = 0; i < pattern->arity; i++) {
    Bound bound[MOST_CHILDREN];
    const Bound *inner = scope;
    for (size_t j = 0; j < i; j++) {
      bound[j] = (Bound){children[j], inner};
      if (info->children[i].binders >> j & 1) inner = &bound[j];
    }
    children[i] = fill(filling, shape_child(shape, i), inner,
                       phrase_of_child(pattern, i));
    if (!children[i]) return NULL;
  }
  return pattern->arity ? term_make(filling->grower->arena, pattern->op, info,
                                    NO_SPAN, children)
                        : pattern;
}

static Shape some_shape(const Grower *grower) {
  const ShapeList *shapes = &grower->language->programs;
  return shapes->items[random_below(grower->random, shapes->count)];
}

static const Term *grow_leaf(Grower *grower, const Bound *scope) {
  if (scope && !random_one_in(grower->random, 3))
    return some_variable(grower, scope);
  if (random_one_in(grower->random, 3)) return NULL;
  return language_literal(grower->language, grower->random, grower->literals);
}

// With no room left it takes a leaf, or else a pattern with at most one hole.
static const Term *grow(Grower *grower, const Bound *scope, Phrase phrase,
                        int size) {
  for (int attempt = 0; size > -ATTEMPTS && attempt < 4 * ATTEMPTS; attempt++) {
    bool small = size <= 1 || attempt > ATTEMPTS;
    const Term *leaf = small ? grow_leaf(grower, scope) : NULL;
    if (leaf && phrase_admits(phrase, leaf)) return leaf;
    Shape shape =
        small ? some_shape(grower)
              : grower->palette[random_below(grower->random, PALETTE_SIZE)];
    int holes = count_holes(shape);
    if (!phrase_admits(phrase, shape.pattern) ||
        (small ? holes > 1 || (holes && scope && phrase == PHRASE_EXPRESSION)
               : !holes))
      continue;
    Filling filling = {grower, .size = size - 1, .holes = holes};
    return fill(&filling, shape, scope, phrase);
  }
  return NULL;
}

static Shape shape_with(const Grower *grower, Op op) {
  Shape shape = some_shape(grower);
  for (int i = 0; i < 4 * ATTEMPTS && shape.pattern->op != op; i++)
    shape = some_shape(grower);
  return shape;
}

// The program starts by giving its variables values.
static const Term *grow_imp(Grower *grower, int size) {
  const Language *language = grower->language;
  Bound first = {language->names[0]};
  Bound scope = {language->names[1], &first};
  const Term *program = grow(grower, &scope, PHRASE_STATEMENT, size);
  for (const Bound *at = &scope; at; at = at->outer)
    program = TERM_NEW(
        grower->arena, OP_SEQUENCE, NO_SPAN,
        TERM_NEW(grower->arena, OP_ASSIGN, NO_SPAN, at->name,
                 language_literal(language, grower->random, SORT_INTEGER)),
        program);
  return program;
}

const Term *untyped_generate(const Language *language, Random *random,
                             Arena *arena, int size) {
  static const Sort literals[] = {SORT_INTEGER, SORT_INTEGER, SORT_BOOLEAN,
                                  SORT_CONSTANT};
  if (!language->programs.count)
    return language_literal(language, random, SORT_CONSTANT);
  Grower grower = {language, random, arena,
                   .literals =
                       literals[random_below(random, COUNT_OF(literals))]};
  for (size_t i = 0; i < PALETTE_SIZE; i++)
    grower.palette[i] = some_shape(&grower);
  if (language->imp) return grow_imp(&grower, size);
  if (!random_one_in(random, 3)) {
    grower.palette[0] = shape_with(&grower, OP_LAMBDA);
    grower.palette[1] = grower.palette[2] = shape_with(&grower, OP_APPLY);
  }
  return grow(&grower, NULL, PHRASE_EXPRESSION, size);
}
