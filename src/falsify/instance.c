// A rule's patterns, matched against a sketch and built into one.
#include "falsify/sketch.h"

void instance_start(Instance *instance, Sketch *sketch, const Rule *rule) {
  instance->sketch = sketch;
  instance->rule = rule;
  memset(instance->values, 0, rule->metavariable_count * sizeof(Term *));
}

static const Term *value_of(Instance *instance, int index) {
  const Metavariable *variable = &instance->rule->metavariables[index];
  if (!instance->values[index])
    instance->values[index] =
        unknown_new(instance->sketch->arena, variable->sort,
                    variable->names_type ? PHRASE_TYPE_NAME : PHRASE_USUAL, 0);
  return instance->values[index];
}

// A leaf with no place, so that no message points into the rule file.
static const Term *build_leaf(Arena *arena, const Term *leaf) {
  const Operator *info = term_operator(leaf);
  if (leaf->op == OP_ABSENT) return &ABSENT;
  if (info->leaf == LEAF_NAME)
    return term_named(arena, leaf->op, NO_SPAN, term_name(leaf));
  if (info->leaf == LEAF_CONSTANT)
    return term_constant(arena, leaf->op, NO_SPAN, term_value(leaf));
  return term_make(arena, leaf->op, info, NO_SPAN, NULL);
}

static const Term *build_child(Instance *instance, const Term *parent,
                               size_t child) {
  const Term *part = instance_build(instance, term_child(parent, child));
  Sketch *sketch = instance->sketch;
  Phrase phrase = phrase_of_child(sketch->vocabulary->syntax, parent, child);
  // The scope of a binder needs to know its name.
  if (phrase == PHRASE_BINDER) return sketch_complete(sketch, part);
  Sort sort = term_operator(parent)->children[child].sort;
  return !phrase || sketch_unify(sketch, part,
                                 unknown_new(sketch->arena, sort, phrase, 0))
             ? part
             : NULL;
}

const Term *instance_build(Instance *instance, const Term *pattern) {
  Sketch *sketch = instance->sketch;
  int index = rule_metavariable(instance->rule, pattern);
  if (index >= 0) return value_of(instance, index);
  if (!pattern->arity) return build_leaf(sketch->arena, pattern);
  if (pattern_is_function(pattern)) {
    const Term *result = sketch_unknown(sketch, SORT_OTHER);
    return result && instance_invert(instance, pattern, result) ? result : NULL;
  }
  const Term *children[MOST_CHILDREN];
  for (size_t i = 0; i < pattern->arity; i++)
    if (!(children[i] = build_child(instance, pattern, i))) return NULL;
  return term_make(sketch->arena, pattern->op, term_operator(pattern), NO_SPAN,
                   children);
}

bool instance_match(Instance *instance, const Term *pattern, const Term *term) {
  if (!term) return false;
  term = known(term);
  if (pattern->op == OP_ABSENT) return true;
  if (pattern_is_function(pattern))
    return instance_invert(instance, pattern, term);
  if (term->op == OP_UNKNOWN || rule_metavariable(instance->rule, pattern) >= 0)
    return sketch_unify(instance->sketch, instance_build(instance, pattern),
                        term);
  if (!term_same_node(pattern, term)) return false;
  for (size_t i = 0; i < pattern->arity; i++)
    if (!instance_match(instance, term_child(pattern, i), term_child(term, i)))
      return false;
  return true;
}
