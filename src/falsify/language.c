#include "falsify/language.h"

// A construct is an operator, or a kind of literal.
static uintptr_t literal_key(ConstantKind kind) { return (uintptr_t)kind + 1; }

static uintptr_t construct_key(const Term *node) {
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
  Language *language;
  Map constructs;
  TermList samples;
  ShapeList subjects;
} Survey;

static void note_construct(Survey *survey, const Term *sample) {
  Context *context = survey->language->arena->context;
  uintptr_t key = construct_key(sample);
  if (!map_get_number(&survey->constructs, key) &&
      map_put_number(context, &survey->constructs, key, sample))
    (void)VECTOR_PUSH(context, &survey->samples, sample);
}

static void note_constructs(Survey *survey, Shape shape) {
  Sort sort = shape_sort(shape);
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (sort_has(sort, kind))
      note_construct(survey, survey->language->literals[kind][0]);
  if (sort == SORT_OTHER && is_construct(shape.pattern))
    note_construct(survey, shape.pattern);
  for (size_t i = 0; i < shape.pattern->arity; i++)
    note_constructs(survey, shape_child(shape, i));
}

static void note_types(Language *language, Shape shape) {
  const Term *pattern = shape.pattern;
  bool new =
      shape_sort(shape) == SORT_OTHER && pattern->op != OP_ABSENT &&
      pattern->op <= OP_CUSTOM &&term_operator(pattern)->sort == SORT_TYPE;
  for (size_t i = 0; new &&i < language->types.count; i++)
    new = !term_same_node(language->types.items[i].pattern, pattern);
  if (new) (void)VECTOR_PUSH(language->arena->context, &language->types, shape);
  for (size_t i = 0; i < pattern->arity; i++)
    note_types(language, shape_child(shape, i));
}

static void survey_rule(Survey *survey, const Rule *rule) {
  Shape subject = {rule,
                   term_without_state(judgment_subject(rule->conclusion))};
  note_constructs(survey, subject);
  note_types(survey->language, (Shape){rule, rule->conclusion});
  for (size_t i = 0; i < rule->premise_count; i++)
    note_types(survey->language, (Shape){rule, rule->premises[i]});
  if (shape_sort(subject) == SORT_OTHER && is_construct(subject.pattern))
    (void)VECTOR_PUSH(survey->language->arena->context, &survey->subjects,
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

static void intersect(Language *language, const Survey *own,
                      const Survey *other) {
  Context *context = language->arena->context;
  for (size_t i = 0; i < own->samples.count; i++) {
    const Term *sample = own->samples.items[i];
    uintptr_t key = construct_key(sample);
    if (map_get_number(&other->constructs, key))
      map_put_number(context, &language->constructs, key, sample);
    else (void)VECTOR_PUSH(context, &language->left_out, sample);
  }
  for (size_t i = 0; i < own->subjects.count; i++)
    if (language_covers(language, own->subjects.items[i]))
      (void)VECTOR_PUSH(context, &language->programs, own->subjects.items[i]);
}

static const Term *string_literal(Arena *arena, const char *text) {
  Constant string;
  if (!constant_string(arena->context, text, strlen(text), "", 0, &string))
    return NULL;
  const Term *term = term_constant(arena, OP_CONSTANT, NO_SPAN, string);
  constant_free(arena->context, string);
  return term;
}

static bool make_leaves(Language *language) {
  static const char *const names[NAME_COUNT] = {"x", "y", "z", "f"};
  static const char *const strings[] = {"", "a", "b", "ab"};
  static const double floats[] = {0.0, 1.0, 1.5, 2.5};
  Arena *arena = language->arena;
  for (size_t i = 0; i < NAME_COUNT; i++)
    language->names[i] =
        term_variable(arena, symbol_of(arena->context, names[i]));
  for (size_t i = 0; i < LITERALS_OF_A_KIND; i++) {
    Constant constants[] = {constant_integer((int64_t)i),
                            constant_float(floats[i]), constant_boolean(i % 2)};
    for (size_t j = 0; j < COUNT_OF(constants); j++)
      language->literals[constants[j].kind][i] =
          term_constant(arena, OP_CONSTANT, NO_SPAN, constants[j]);
    language->literals[CONSTANT_STRING][i] = string_literal(arena, strings[i]);
  }
  return !failed(arena->context);
}

bool language_open(Language *language, Arena *arena,
                   const System *const systems[2], bool running) {
  Context *context = arena->context;
  *language = (Language){arena, systems[0]->dialect.imp};
  if (!make_leaves(language)) return false;
  Survey surveys[2] = {{language}, {language}};
  for (size_t i = 0; i < 2; i++)
    survey_system(&surveys[i], systems[i], running);
  for (size_t i = 0; i < 2; i++)
    intersect(language, &surveys[i], &surveys[1 - i]);
  for (size_t i = 0; i < 2; i++) {
    map_free(context, &surveys[i].constructs);
    VECTOR_FREE(context, &surveys[i].samples);
    VECTOR_FREE(context, &surveys[i].subjects);
  }
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (!map_get_number(&language->constructs, literal_key(kind)))
      memset(language->literals[kind], 0, sizeof language->literals[kind]);
  return !failed(context);
}

void language_close(Language *language) {
  Context *context = language->arena->context;
  map_free(context, &language->constructs);
  VECTOR_FREE(context, &language->left_out);
  VECTOR_FREE(context, &language->programs);
  VECTOR_FREE(context, &language->types);
}

static bool has_literals(const Language *language, Sort sort) {
  for (ConstantKind kind = 0; (int)kind < CONSTANT_KIND_COUNT; kind++)
    if (sort_has(sort, kind) &&
        map_get_number(&language->constructs, literal_key(kind)))
      return true;
  return false;
}

bool language_covers(const Language *language, Shape shape) {
  const Term *pattern = shape.pattern;
  Sort sort = shape_sort(shape);
  if (sort >= SORT_CONSTANT && sort <= SORT_STRING)
    return has_literals(language, sort);
  if (sort != SORT_OTHER || term_operator(pattern)->sort != SORT_TERM)
    return true;
  for (size_t i = 0; i < pattern->arity; i++)
    if (!language_covers(language, shape_child(shape, i))) return false;
  return map_get_number(&language->constructs, construct_key(pattern));
}

const Term *language_literal(const Language *language, Random *random,
                             Sort sort) {
  const Term *chosen = NULL;
  size_t which = random_below(random, LITERALS_OF_A_KIND);
  for (size_t kind = 0, seen = 0; kind < CONSTANT_KIND_COUNT; kind++)
    if (language->literals[kind][which] && sort_has(sort, kind) &&
        random_one_in(random, ++seen))
      chosen = language->literals[kind][which];
  return chosen;
}
