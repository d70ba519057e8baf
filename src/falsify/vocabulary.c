#include "falsify/vocabulary.h"

// A construct is an operator, or a kind of literal.
static uintptr_t literal_key(ConstantKind kind) { return (uintptr_t)kind + 1; }

static uintptr_t construct_key(const Term *node) {
  if (node->op == OP_ARM || node->op == OP_NO_ARMS)
    return (uintptr_t)&OPERATORS[OP_SWITCH];
  if (node->op != OP_CONSTANT) return (uintptr_t)term_operator(node);
  return literal_key(constant_is_integer(term_value(node))
                         ? CONSTANT_INTEGER
                         : node->constant_kind);
}

static bool sort_has(Sort sort, ConstantKind kind) {
  static const Sort sorts[] = {[CONSTANT_INTEGER] = SORT_INTEGER,
                               [CONSTANT_FLOAT] = SORT_FLOAT,
                               [CONSTANT_BOOLEAN] = SORT_BOOLEAN,
                               [CONSTANT_STRING] = SORT_STRING};
  return kind != CONSTANT_BIG_INTEGER &&
         (sort == SORT_CONSTANT || sort == sorts[kind]);
}

// Whether a program can hold it, as against a type or a closure.
static bool is_construct(const Term *node) {
  return term_operator(node)->sort == SORT_TERM && node->op <= OP_CUSTOM &&
         node->op != OP_CONFIGURATION;
}

uint64_t judgments_reached(const System *system, unsigned roles) {
  uint64_t reached = 0;
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (roles >> role & 1 && system->roles[role])
      reached |= (uint64_t)1 << system->roles[role]->index;
  for (uint64_t before = 0; before != reached;) {
    before = reached;
    for (size_t i = 0; i < system->rules.count; i++) {
      const Rule *rule = system->rules.items[i];
      for (size_t j = 0; j < rule->premise_count; j++)
        if (rule_is_among(rule, reached) &&
            rule->premises[j]->op == OP_JUDGMENT)
          reached |= (uint64_t)1 << judgment_of(rule->premises[j])->index;
    }
  }
  return reached;
}

// What one system's rules are about.
typedef struct {
  Vocabulary *vocabulary;
  Map constructs;
  TermList samples;
  ShapeList subjects;
} Survey;

static void note_construct(Survey *survey, const Term *sample) {
  Context *context = survey->vocabulary->arena->context;
  uintptr_t key = construct_key(sample);
  if (!map_get_number(&survey->constructs, key) &&
      map_put_number(context, &survey->constructs, key, sample))
    (void)VECTOR_PUSH(context, &survey->samples, sample);
}

static void note_constructs(Survey *survey, Shape shape) {
  Sort sort = shape_sort(shape);
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (sort_has(sort, kind))
      note_construct(survey, survey->vocabulary->literals[kind][0]);
  if (sort == SORT_OTHER && is_construct(shape.pattern))
    note_construct(survey, shape.pattern);
  for (size_t i = 0; i < shape.pattern->arity; i++)
    note_constructs(survey, shape_child(shape, i));
}

static void note_types(Vocabulary *vocabulary, Shape shape) {
  const Term *pattern = shape.pattern;
  bool unseen = shape_sort(shape) == SORT_OTHER && pattern->op != OP_ABSENT &&
                pattern->op != OP_EMPTY_VARIANT_TYPE &&
                pattern->op <= OP_CUSTOM &&
                term_operator(pattern)->sort == SORT_TYPE;
  for (size_t i = 0; unseen && i < vocabulary->types.count; i++)
    unseen = !term_same_node(vocabulary->types.items[i].pattern, pattern);
  if (unseen)
    (void)VECTOR_PUSH(vocabulary->arena->context, &vocabulary->types, shape);
  for (size_t i = 0; i < pattern->arity; i++)
    note_types(vocabulary, shape_child(shape, i));
}

static void survey_rule(Survey *survey, const Rule *rule) {
  Shape subject = {rule,
                   term_without_state(judgment_subject(rule->conclusion))};
  note_constructs(survey, subject);
  note_types(survey->vocabulary, (Shape){rule, rule->conclusion});
  for (size_t i = 0; i < rule->premise_count; i++)
    note_types(survey->vocabulary, (Shape){rule, rule->premises[i]});
  if (shape_sort(subject) == SORT_OTHER && is_construct(subject.pattern))
    (void)VECTOR_PUSH(survey->vocabulary->arena->context, &survey->subjects,
                      subject);
}

static void survey_system(Survey *survey, const System *system, bool running) {
  uint64_t judgments =
      running ? judgments_reached(system, RUNNING_ROLES) : UINT64_MAX;
  for (size_t i = 0; i < system->rules.count; i++) {
    const Rule *rule = system->rules.items[i];
    for (size_t j = 0; j < rule->instance_count; j++)
      if (rule_is_among(rule, judgments))
        survey_rule(survey, &rule->instances[j]);
  }
}

static void intersect(Vocabulary *vocabulary, const Survey *own,
                      const Survey *other) {
  Context *context = vocabulary->arena->context;
  for (size_t i = 0; i < own->samples.count; i++) {
    const Term *sample = own->samples.items[i];
    uintptr_t key = construct_key(sample);
    if (map_get_number(&other->constructs, key))
      map_put_number(context, &vocabulary->constructs, key, sample);
    else (void)VECTOR_PUSH(context, &vocabulary->left_out, sample);
  }
  for (size_t i = 0; i < own->subjects.count; i++)
    if (vocabulary_covers(vocabulary, own->subjects.items[i]))
      (void)VECTOR_PUSH(context, &vocabulary->programs, own->subjects.items[i]);
}

static const Term *string_literal(Arena *arena, const char *text) {
  Constant string;
  if (!constant_string(arena->context, text, strlen(text), "", 0, &string))
    return NULL;
  const Term *term = term_constant(arena, OP_CONSTANT, NO_SPAN, string);
  constant_free(arena->context, string);
  return term;
}

static bool is_operator(const Claim *claim, const Symbol *name) {
  return dialect_operator(&claim->systems[0]->dialect, name) ||
         dialect_operator(&claim->systems[1]->dialect, name);
}

const Term *vocabulary_name(const Vocabulary *vocabulary, Arena *arena,
                            const char *letters, size_t number) {
  Context *context = arena->context;
  size_t count = strlen(letters);
  const Symbol *stem = symbol_intern(context, letters + number % count, 1);
  const Symbol *name = stem;
  for (size_t variant = 1; name && (variant <= number / count ||
                                    is_operator(vocabulary->claim, name));
       variant++)
    name = symbol_variant(context, stem, variant);
  return term_variable(arena, letters[0] <= 'Z' ? symbol_for_type(context, name)
                                                : name);
}

static void make_names(Vocabulary *vocabulary) {
  Arena *arena = vocabulary->arena;
  Context *context = arena->context;
  for (size_t i = 0; i < NAME_COUNT; i++) {
    vocabulary->names[i] = vocabulary_name(vocabulary, arena, "xyzf", i);
    vocabulary->type_names[i] = vocabulary_name(vocabulary, arena, "XYZW", i);
    vocabulary->labels[i] = term_named(arena, OP_LABEL, NO_SPAN,
                                       symbol_intern(context, &"abcd"[i], 1));
    vocabulary->positions[i] = term_named(
        arena, OP_LABEL, NO_SPAN, symbol_intern(context, &"1234"[i], 1));
  }
}

static bool make_leaves(Vocabulary *vocabulary) {

  static const char *const strings[] = {"", "a", "b", "ab"};
  static const double floats[] = {0.0, 1.0, 1.5, 2.5};
  Arena *arena = vocabulary->arena;
  make_names(vocabulary);
  for (size_t i = 0; i < LITERALS_OF_A_KIND; i++) {
    Constant constants[] = {constant_integer((int64_t)i),
                            constant_float(floats[i]), constant_boolean(i % 2)};
    for (size_t j = 0; j < COUNT_OF(constants); j++)
      vocabulary->literals[constants[j].kind][i] =
          term_constant(arena, OP_CONSTANT, NO_SPAN, constants[j]);
    vocabulary->literals[CONSTANT_STRING][i] =
        string_literal(arena, strings[i]);
  }
  return !failed(arena->context);
}

bool vocabulary_open(Vocabulary *vocabulary, Arena *arena, const Claim *claim) {
  Context *context = arena->context;
  *vocabulary = (Vocabulary){arena, claim, claim->syntax};
  if (!make_leaves(vocabulary)) return false;
  Survey surveys[2] = {{vocabulary}, {vocabulary}};
  for (size_t i = 0; i < 2; i++)
    survey_system(&surveys[i], claim->systems[i],
                  claim->kind == CLAIM_AGREEMENT);
  for (size_t i = 0; i < 2; i++)
    intersect(vocabulary, &surveys[i], &surveys[1 - i]);
  for (size_t i = 0; i < 2; i++) {
    map_free(context, &surveys[i].constructs);
    VECTOR_FREE(context, &surveys[i].samples);
    VECTOR_FREE(context, &surveys[i].subjects);
  }
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (!map_get_number(&vocabulary->constructs, literal_key(kind)))
      memset(vocabulary->literals[kind], 0, sizeof vocabulary->literals[kind]);
  return !failed(context);
}

void vocabulary_close(Vocabulary *vocabulary) {
  Context *context = vocabulary->arena->context;
  map_free(context, &vocabulary->constructs);
  VECTOR_FREE(context, &vocabulary->left_out);
  VECTOR_FREE(context, &vocabulary->programs);
  VECTOR_FREE(context, &vocabulary->types);
}

static bool has_literals(const Vocabulary *vocabulary, Sort sort) {
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (sort_has(sort, kind) &&
        map_get_number(&vocabulary->constructs, literal_key(kind)))
      return true;
  return false;
}

bool vocabulary_covers(const Vocabulary *vocabulary, Shape shape) {
  const Term *pattern = shape.pattern;
  Sort sort = shape_sort(shape);
  if (sort >= SORT_CONSTANT && sort <= SORT_STRING)
    return has_literals(vocabulary, sort);
  if (sort != SORT_OTHER || term_operator(pattern)->sort != SORT_TERM)
    return true;
  for (size_t i = 0; i < pattern->arity; i++)
    if (!vocabulary_covers(vocabulary, shape_child(shape, i))) return false;
  return map_get_number(&vocabulary->constructs, construct_key(pattern));
}

const Term *vocabulary_literal(const Vocabulary *vocabulary, Random *random,
                               Sort sort) {
  const Term *chosen = NULL;
  size_t which = random_below(random, LITERALS_OF_A_KIND);
  for (size_t kind = 0, seen = 0; kind < CONSTANT_KIND_COUNT; kind++)
    if (vocabulary->literals[kind][which] && sort_has(sort, kind) &&
        random_one_in(random, ++seen))
      chosen = vocabulary->literals[kind][which];
  return chosen;
}
