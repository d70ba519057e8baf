#include "falsify/typed.h"

enum {
  USUAL_WEIGHT = 60, // Shared among a rule's instances.
  LARGEST_AUXILIARY = 4,
  OVERDRAFT = 2, // How far past its size a goal may still be coerced.
  EFFORT_FOR_A_NODE = 60,
  ATTEMPTS_FOR_A_GOAL = 8,
};

static bool is_about_a_term(const Term *premise) {
  return premise->op == OP_JUDGMENT &&
         term_operator(premise)->children[judgment_of(premise)->subject].sort ==
             SORT_TERM;
}

static bool mentions(const Term *pattern, Op op) {
  for (size_t i = 0; i < pattern->arity; i++)
    if (mentions(term_child(pattern, i), op)) return true;
  return pattern->op == op;
}

// What constrains the types comes before the terms that must have them, since
// it is cheap to try again. What can only be checked comes last.
static int stage_of(const Term *premise) {
  if (premise->op == OP_IS_NOT || premise->op == OP_NOT_IN) return 2;
  return is_about_a_term(premise) || mentions(premise, OP_GENERALISE);
}

static bool introduces(const Rule *rule) {
  const Term *conclusion = rule->conclusion;
  for (size_t i = 0; i < conclusion->arity; i++) {
    const Term *hole = term_child(conclusion, i);
    bool subject =
        is_about_a_term(conclusion) && i == judgment_of(conclusion)->subject;
    if (!subject && rule_metavariable(rule, hole) < 0 &&
        !pattern_is_function(hole))
      return true;
  }
  return false;
}

static Importance importance(const Rule *rule) {
  Shape subject = {rule, judgment_subject(rule->conclusion)};
  if (shape_sort(subject) == SORT_NAME) return VARIABLES;
  Op op = subject.pattern->op;
  if (op == OP_APPLY || op == OP_LAMBDA || op == OP_TYPE_APPLY ||
      op == OP_TYPE_LAMBDA)
    return CALLS;
  return term_operator(subject.pattern)->binds ? BINDERS : ORDINARY;
}

static Production production_of(const Rule *rule) {
  Production production = {rule, .importance = importance(rule),
                           .introduces = introduces(rule)};
  size_t placed = 0;
  for (int stage = 0; stage <= 2; stage++)
    for (size_t i = 0; i < rule->premise_count; i++)
      if (stage_of(rule->premises[i]) == stage)
        production.order[placed++] = (uint8_t)i;
  for (size_t i = 0; i < rule->premise_count; i++) {
    const Term *premise = rule->premises[i];
    production.recurs |= premise->op == OP_JUDGMENT;
    if (premise->op == OP_JUDGMENT && !is_about_a_term(premise))
      production.needs |= (uint64_t)1 << judgment_of(premise)->index;
    if (!is_about_a_term(premise)) continue;
    production.branches++;
    production.coerces |= pattern_same(judgment_subject(premise),
                                       judgment_subject(rule->conclusion));
  }
  return production;
}

static void add_productions(TypedGenerator *generator, size_t group) {
  const Rule *whole = generator->system->rules.items[group];
  for (size_t i = 0; !whole->admissible && i < whole->instance_count; i++) {
    const Rule *rule = &whole->instances[i];
    Shape subject = {rule, judgment_subject(rule->conclusion)};
    if (!vocabulary_covers(generator->sketch.vocabulary, subject)) continue;
    Production production = production_of(rule);
    production.group = group;
    production.weight =
        USUAL_WEIGHT * production.importance / (uint32_t)whole->instance_count;
    (void)VECTOR_PUSH(generator->system->arena->context,
                      &generator->productions, production);
  }
}

bool typed_open(TypedGenerator *generator, const System *system,
                const Vocabulary *vocabulary, Random *random) {
  Context *context = system->arena->context;
  *generator = (TypedGenerator){system, NULL, {NULL, vocabulary, random}};
  for (size_t i = 0; i <= system->judgments.count; i++) {
    (void)VECTOR_PUSH(context, &generator->starts,
                      generator->productions.count);
    for (size_t j = 0; j < system->rules.count; j++)
      if (judgment_of(system->rules.items[j]->conclusion)->index == i)
        add_productions(generator, j);
  }
  return VECTOR_RESERVE(context, &generator->tastes, system->rules.count) &&
         !failed(context);
}

void typed_close(TypedGenerator *generator) {
  Context *context = generator->system->arena->context;
  VECTOR_FREE(context, &generator->sketch.solved);
  VECTOR_FREE(context, &generator->productions);
  VECTOR_FREE(context, &generator->starts);
  VECTOR_FREE(context, &generator->tastes);
  VECTOR_FREE(context, &generator->weights);
}

// A goal with room to grow prefers rules that branch. One with none takes a
// leaf, or else a rule that makes its type smaller.
static uint32_t weigh(const TypedGenerator *generator,
                      const Production *production, const Term *goal,
                      int size) {
  uint32_t weight =
      production->weight * generator->tastes.items[production->group];
  bool for_term = is_about_a_term(goal);
  bool leaf = for_term ? !production->branches : !production->recurs;
  if (for_term && known(judgment_subject(goal))->op != OP_UNKNOWN)
    return weight;
  if (size > 1) return leaf && for_term ? weight / (8 * size) + 1 : weight;
  if (leaf) return 64 * weight;
  bool needed = production->introduces ||
                ((production->coerces || !for_term) && size > -OVERDRAFT);
  uint32_t cost = 1U + production->branches * production->branches;
  return needed ? production->weight / cost + 1 : 0;
}

static bool prove(TypedGenerator *generator, const Term *goal, int size);

// Takes one branch's part of the size that is left, which is right on average.
static int take_share(Random *random, int *left, int branches) {
  if (*left <= 1) return *left;
  int spare = *left > branches ? *left - branches : 0;
  int share = branches == 1
                  ? *left
                  : 1 + (int)random_below(random, 2 * spare / branches + 1);
  *left -= share;
  return share;
}

static bool prove_premises(TypedGenerator *generator, Instance *instance,
                           const Production *production, int size) {
  const Rule *rule = production->rule;
  Random *random = generator->sketch.random;
  int left = size - 1;
  int branches = production->branches;
  for (size_t i = 0; i < rule->premise_count; i++) {
    const Term *premise = rule->premises[production->order[i]];
    if (premise->op != OP_JUDGMENT) {
      if (!instance_satisfy(instance, premise)) return false;
      continue;
    }
    int share = size - 1;
    if (is_about_a_term(premise)) share = take_share(random, &left, branches--);
    else if (is_about_a_term(rule->conclusion))
      share = 1 + (int)random_below(random, LARGEST_AUXILIARY);
    if (!prove(generator, instance_build(instance, premise), share))
      return false;
  }
  return true;
}

// The subject comes last, as the other holes may decide its names.
static bool apply(TypedGenerator *generator, const Production *production,
                  const Term *goal, int size) {
  const Term *conclusion = production->rule->conclusion;
  size_t subject = judgment_of(goal)->subject;
  Instance instance;
  instance_start(&instance, &generator->sketch, production->rule);
  for (size_t i = 0; i < goal->arity; i++)
    if (i != subject && !instance_match(&instance, term_child(conclusion, i),
                                        term_child(goal, i)))
      return false;
  return instance_match(&instance, term_child(conclusion, subject),
                        term_child(goal, subject)) &&
         prove_premises(generator, &instance, production, size);
}

// Rules out at a glance most of what cannot match.
static bool might_conclude(Syntax syntax, const Rule *rule, const Term *goal) {
  for (size_t i = 0; i < goal->arity; i++) {
    const Term *pattern = term_child(rule->conclusion, i);
    const Term *hole = known(term_child(goal, i));
    Phrase phrase = hole->op == OP_UNKNOWN ? unknown_phrase(hole) : 0;
    if (phrase && pattern->op == OP_VARIABLE) return false;
    if (term_is_name(pattern) || pattern_is_function(pattern)) continue;
    if (phrase ? !phrase_admits(syntax, phrase, pattern)
               : hole->op != OP_UNKNOWN && hole->op != pattern->op)
      return false;
  }
  return true;
}

// A rule that has failed may have been unlucky, so it keeps some weight.
static bool try_rules(TypedGenerator *generator, const Production *productions,
                      size_t count, const Term *goal, int size) {
  Sketch *sketch = &generator->sketch;
  size_t base = generator->weights.count - count;
  size_t solved = sketch->solved.count;
  size_t total = 0;
  for (size_t i = 0; i < count; i++)
    total += generator->weights.items[base + i] =
        might_conclude(sketch->vocabulary->syntax, productions[i].rule, goal)
            ? weigh(generator, &productions[i], goal, size)
            : 0;
  for (int left = ATTEMPTS_FOR_A_GOAL; total && left > 0; left--) {
    uint32_t *weights = VECTOR_FROM(&generator->weights, base);
    size_t chosen = 0;
    for (size_t draw = random_below(sketch->random, total);
         draw >= weights[chosen];)
      draw -= weights[chosen++];
    total -= weights[chosen] - weights[chosen] / 64;
    weights[chosen] /= 64;
    if (apply(generator, &productions[chosen], goal, size)) return true;
    sketch_undo(sketch, solved);
    if (sketch->effort <= 0) break;
  }
  return false;
}

static bool prove(TypedGenerator *generator, const Term *goal, int size) {
  if (!goal) return false;
  Sketch *sketch = &generator->sketch;
  const size_t *starts =
      VECTOR_FROM(&generator->starts, judgment_of(goal)->index);
  size_t count = starts[1] - starts[0];
  if (!count ||
      !VECTOR_RESERVE(sketch->arena->context, &generator->weights, count) ||
      !sketch_enter(sketch))
    return false;
  generator->weights.count += count;
  bool proved =
      try_rules(generator, VECTOR_FROM(&generator->productions, starts[0]),
                count, goal, size);
  generator->weights.count -= count;
  return sketch_leave(sketch, proved);
}

// Each term favours a few rules, so that rare combinations of them come up.
// Some favour those of the pure λ-calculus.
static void choose_tastes(TypedGenerator *generator) {
  static const uint8_t tastes[] = {1, 1, 1, 1, 2, 4, 16, 64};
  Random *random = generator->sketch.random;
  for (size_t i = 0; i < generator->system->rules.count; i++)
    generator->tastes.items[i] = tastes[random_below(random, COUNT_OF(tastes))];
  bool pure = random_one_in(random, 3);
  for (size_t i = 0; i < generator->productions.count; i++) {
    const Production *production = &generator->productions.items[i];
    if (production->importance >= (pure ? CALLS : VARIABLES))
      generator->tastes.items[production->group] = 32;
  }
}

// Favours the rules that no term has used yet, and those that lead to them.
static void favour_unused(TypedGenerator *generator) {
  uint64_t wanted = 0;
  for (int pass = 0; pass < 3; pass++)
    for (size_t i = 0; i < generator->productions.count; i++) {
      const Production *production = &generator->productions.items[i];
      const Rule *rule = production->rule;
      uint64_t own = (uint64_t)1 << judgment_of(rule->conclusion)->index;
      if (map_get(generator->used, rule->name) &&
          !(production->needs & wanted & ~own))
        continue;
      generator->tastes.items[production->group] = UINT8_MAX;
      wanted |= own;
    }
}

const Term *typed_generate(TypedGenerator *generator, Arena *arena, int size) {
  Sketch *sketch = &generator->sketch;
  *sketch = (Sketch){arena, sketch->vocabulary, sketch->random, sketch->solved,
                     EFFORT_FOR_A_NODE * (size + 2)};
  sketch->solved.count = 0;
  choose_tastes(generator);
  if (generator->used && random_one_in(sketch->random, 8))
    favour_unused(generator);
  const Term *subject = sketch_unknown(sketch, SORT_TERM);
  const Term *goal =
      judgment_about(arena, generator->system->roles[ROLE_TYPE], subject);
  if (!goal) return NULL;
  const Term *holes[MOST_CHILDREN];
  for (size_t i = 0; i < goal->arity; i++)
    holes[i] =
        term_child(goal, i)->op == OP_HOLE
            ? sketch_unknown(sketch, term_operator(goal)->children[i].sort)
            : term_child(goal, i);
  return prove(generator, term_with_children(arena, goal, holes), size)
             ? sketch_complete(sketch, subject)
             : NULL;
}
