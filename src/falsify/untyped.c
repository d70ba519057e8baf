#include "falsify/untyped.h"

#include "falsify/program.h"

// Most mixtures of many constructs get stuck at once, so a term has only a few.
enum { PALETTE_SIZE = 6, ATTEMPTS = 16 };

typedef struct Bound {
  const Term *name;
  const struct Bound *outer;
} Bound;

typedef struct {
  const Vocabulary *vocabulary;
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

static const Term *choose(Filling *filling, Shape shape, const Bound *scope,
                          Phrase phrase) {
  Grower *grower = filling->grower;
  const Vocabulary *vocabulary = grower->vocabulary;
  if (phrase == PHRASE_BINDER)
    return some_name(shape.pattern->op == OP_BASE_TYPE ? vocabulary->type_names
                                                       : vocabulary->names,
                     grower->random);
  Sort sort = shape_sort(shape);
  switch (sort) {
  case SORT_DATA:
  case SORT_TERM: return grow(grower, scope, phrase, take_share(filling));
  case SORT_NAME: return some_variable(grower, scope);
  case SORT_TYPE: return &ABSENT;
  case SORT_LABEL: return some_name(vocabulary->labels, grower->random);
  default: return vocabulary_literal(vocabulary, grower->random, sort);
  }
}

static const Term *fill(Filling *filling, Shape shape, const Bound *scope,
                        Phrase phrase) {
  const Term *pattern = shape.pattern;
  const Operator *info = term_operator(pattern);
  int index = rule_metavariable(shape.rule, pattern);
  if (index >= 0 && !filling->values[index])
    filling->values[index] = choose(filling, shape, scope, phrase);
  if (index >= 0) return filling->values[index];
  const Term *children[MOST_CHILDREN];
  for (size_t i = 0; i < pattern->arity; i++) {
    Bound bound[MOST_CHILDREN];
    const Bound *inner = scope;
    for (size_t j = 0; j < i; j++) {
      bound[j] = (Bound){children[j], inner};
      if (info->children[i].binders >> j & 1 && children[j]->op == OP_VARIABLE)
        inner = &bound[j];
    }
    children[i] =
        fill(filling, shape_child(shape, i), inner,
             phrase_of_child(filling->grower->vocabulary->syntax, pattern, i));
    if (!children[i]) return NULL;
    if (children[i]->op == OP_ABSENT && !is_optional_child(info, i))
      children[i] =
          term_new(filling->grower->arena, OP_INT_TYPE, NO_SPAN, NULL);
  }
  return pattern->arity ? term_make(filling->grower->arena, pattern->op, info,
                                    NO_SPAN, children)
                        : pattern;
}

static Shape some_shape(const Grower *grower) {
  const ShapeList *shapes = &grower->vocabulary->programs;
  return shapes->items[random_below(grower->random, shapes->count)];
}

static const Term *grow_leaf(Grower *grower, const Bound *scope) {
  if (scope && !random_one_in(grower->random, 3))
    return some_variable(grower, scope);
  if (random_one_in(grower->random, 3)) return NULL;
  return vocabulary_literal(grower->vocabulary, grower->random,
                            grower->literals);
}

// How many holes a pattern may have when there is no room left.
static int most_holes(const Bound *scope, Phrase phrase) {
  if (phrase == PHRASE_TUPLE || phrase == PHRASE_CONDITION) return 2;
  return !scope || phrase == PHRASE_FUNCTION || phrase == PHRASE_STATEMENT;
}

static const Term *grow(Grower *grower, const Bound *scope, Phrase phrase,
                        int size) {
  for (int attempt = 0; size > -ATTEMPTS && attempt < 4 * ATTEMPTS; attempt++) {
    bool small = size <= 1 || attempt > 2 * ATTEMPTS;
    const Term *leaf = small ? grow_leaf(grower, scope) : NULL;
    if (leaf && phrase_admits(grower->vocabulary->syntax, phrase, leaf))
      return leaf;
    Shape shape =
        small || phrase != PHRASE_USUAL
            ? some_shape(grower)
            : grower->palette[random_below(grower->random, PALETTE_SIZE)];
    int holes = count_holes(shape);
    if (!phrase_admits(grower->vocabulary->syntax, phrase, shape.pattern) ||
        (small ? holes > most_holes(scope, phrase) : !holes))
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
  const Vocabulary *vocabulary = grower->vocabulary;
  grower->literals = SORT_CONSTANT;
  Bound first = {vocabulary->names[0]};
  Bound scope = {vocabulary->names[1], &first};
  const Term *program = grow(grower, &scope, PHRASE_STATEMENT, size);
  for (const Bound *at = &scope; at; at = at->outer)
    program = TERM_NEW(
        grower->arena, OP_SEQUENCE, NO_SPAN,
        TERM_NEW(grower->arena, OP_ASSIGN, NO_SPAN, at->name,
                 vocabulary_literal(vocabulary, grower->random, SORT_INTEGER)),
        program);
  return program;
}

const Term *untyped_generate(const Vocabulary *vocabulary, Random *random,
                             Arena *arena, int size) {
  static const Sort literals[] = {SORT_INTEGER, SORT_INTEGER, SORT_BOOLEAN,
                                  SORT_CONSTANT};
  if (!vocabulary->programs.count)
    return vocabulary_literal(vocabulary, random, SORT_CONSTANT);
  Grower grower = {vocabulary, random, arena,
                   .literals =
                       literals[random_below(random, COUNT_OF(literals))]};
  for (size_t i = 0; i < PALETTE_SIZE; i++)
    grower.palette[i] = some_shape(&grower);
  if (vocabulary->syntax.imp) return grow_imp(&grower, size);
  if (!random_one_in(random, 3)) {
    grower.palette[0] = shape_with(&grower, OP_LAMBDA);
    grower.palette[1] = grower.palette[2] = shape_with(&grower, OP_APPLY);
  }
  return grow(&grower, NULL, PHRASE_USUAL, size);
}
