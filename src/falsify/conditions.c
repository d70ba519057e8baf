// Side conditions and functions, read backwards. What cannot be is taken to
// hold, and left for the engine to check.
#include "falsify/sketch.h"

enum { MOST_CHOICES = 32, ATTEMPTS = 3 };

typedef struct {
  const Term *items[MOST_CHOICES];
  size_t count;
} Choices;

static void offer(Choices *choices, const Term *choice) {
  if (choices->count < MOST_CHOICES) choices->items[choices->count++] = choice;
}

static const Term *take(Choices *choices, Random *random) {
  size_t index = random_below(random, choices->count);
  const Term *choice = choices->items[index];
  choices->items[index] = choices->items[--choices->count];
  return choice;
}

static const Term *part(Instance *instance, const Term *pattern, size_t child) {
  const Term *built = instance_build(instance, term_child(pattern, child));
  return built ? known(built) : NULL;
}

static bool is_hidden(const Choices *later, const Term *entry) {
  const Term *name = known(term_child(entry, ENTRY_NAME));
  for (size_t i = 0; i < later->count; i++)
    if (term_same_node(known(term_child(later->items[i], ENTRY_NAME)), name))
      return true;
  return false;
}

static bool look_up(Sketch *sketch, const Term *context, const Term *name,
                    const Term *value) {
  Choices entries = {.count = 0};
  for (; context && term_is_entry(context);
       context = known(term_child(context, ENTRY_REST)))
    if (!is_hidden(&entries, context)) offer(&entries, context);
  for (size_t solved = sketch->solved.count; entries.count;) {
    const Term *entry = take(&entries, sketch->random);
    if (sketch_unify(sketch, name, term_child(entry, ENTRY_NAME)) &&
        sketch_unify(sketch, value, term_child(entry, ENTRY_VALUE)))
      return true;
    sketch_undo(sketch, solved);
  }
  return false;
}

static bool choose_member(Sketch *sketch, const Term *member, const Term *set) {
  if (!set || set->op != OP_INSERT) return set && set->op != OP_EMPTY;
  Choices members = {.count = 0};
  for (; set->op == OP_INSERT; set = known(term_child(set, 0)))
    offer(&members, term_child(set, 1));
  while (members.count)
    if (sketch_try_unify(sketch, member, take(&members, sketch->random)))
      return true;
  return false;
}

// Offers the parts of a type, itself included.
static void offer_parts(Sketch *sketch, Choices *parts, const Term *type) {
  type = known(type);
  if (type->op == OP_UNKNOWN
          ? unknown_sort(type) == SORT_TYPE && !unknown_phrase(type)
          : term_operator(type)->sort == SORT_TYPE)
    offer(parts, type);
  if (!sketch_enter(sketch)) return;
  for (size_t i = 0; i < type->arity; i++)
    offer_parts(sketch, parts, term_child(type, i));
  sketch_leave(sketch, true);
}

static const Term *new_variable(Sketch *sketch) {
  Context *context = sketch->arena->context;
  const Symbol *stem = symbol_of(context, "a");
  return term_named(sketch->arena, OP_TYPE_VARIABLE, NO_SPAN,
                    stem ? symbol_variant(context, stem, ++sketch->variables)
                         : NULL);
}

static const Term *generalise(Sketch *sketch, const Term *context,
                              const Term *type) {
  if (!context || !type) return NULL;
  Choices parts = {.count = 0};
  offer_parts(sketch, &parts, type);
  for (size_t i = 0; type && i < parts.count; i++) {
    const Term *unknown = known(parts.items[i]);
    if (unknown->op != OP_UNKNOWN || sketch_holds(sketch, context, unknown))
      continue;
    const Term *variable = new_variable(sketch);
    if (!sketch_unify(sketch, unknown, variable)) return NULL;
    type = TERM_NEW(sketch->arena, OP_SCHEME, NO_SPAN, variable, type);
  }
  return type;
}

typedef struct {
  const Term *old, *new;
  bool loosely;     // It replaces only some of the parts that could be `old`.
  bool spares_root; // It is the tail of a chain.
} Exchange;

static bool is_exchanged(Sketch *sketch, const Exchange *exchange,
                         const Term *node) {
  const Term *old = known(exchange->old);
  if (!exchange->loosely)
    return term_operator(node)->leaf == LEAF_NAME &&
           term_operator(old)->leaf == LEAF_NAME &&
           term_name(node) == term_name(old);
  return !random_one_in(sketch->random, node == old ? 8 : 2) &&
         sketch_try_unify(sketch, node, old);
}

static const Term *exchanged(Sketch *sketch, const Exchange *exchange,
                             const Term *term) {
  if (!term || !exchange->old || !exchange->new) return NULL;
  term = known(term);
  if (!exchange->spares_root && is_exchanged(sketch, exchange, term))
    return exchange->new;
  if (!sketch_enter(sketch)) return NULL;
  const Term *children[MOST_CHILDREN];
  for (size_t i = 0; i < term->arity; i++) {
    children[i] = term_child(term, i);
    Phrase phrase = phrase_of_child(sketch->vocabulary->syntax, term, i);
    Exchange within = *exchange;
    within.spares_root = phrase != PHRASE_USUAL;
    if (phrase != PHRASE_BINDER)
      children[i] = exchanged(sketch, &within, children[i]);
  }
  sketch_leave(sketch, true);
  return term_with_children(sketch->arena, term, children);
}

static const Term *instantiate(Sketch *sketch, const Term *type) {
  while (type && known(type)->op == OP_SCHEME) {
    type = known(type);
    Exchange exchange = {term_child(type, 0),
                         sketch_unknown(sketch, SORT_TYPE)};
    type = exchanged(sketch, &exchange, term_child(type, 1));
  }
  return type;
}

// Where the body of `[value/name]body` is still open, it becomes the result,
// with the name for some of its parts.
static bool invert_substitution(Instance *instance, const Term *function,
                                const Term *result) {
  Sketch *sketch = instance->sketch;
  const Term *value = part(instance, function, 0);
  const Term *name = sketch_complete(sketch, part(instance, function, 1));
  const Term *body = part(instance, function, 2);
  if (!value || !name || !body) return false;
  if (body->op != OP_UNKNOWN)
    return sketch_unify(sketch, result,
                        exchanged(sketch, &(Exchange){name, value}, body));
  // A result that nothing constrains yet is best left to the body to decide.
  Choices parts = {.count = 0};
  if (known(result)->op != OP_UNKNOWN || random_one_in(sketch->random, 8))
    offer_parts(sketch, &parts, result);
  if (parts.count)
    sketch_try_unify(sketch, value, take(&parts, sketch->random));
  Exchange exchange = {value, name, .loosely = true};
  return sketch_unify(sketch, body,
                      parts.count ? exchanged(sketch, &exchange, result)
                                  : result);
}

bool instance_invert(Instance *instance, const Term *function,
                     const Term *result) {
  Sketch *sketch = instance->sketch;
  if (function->op == OP_SUBSTITUTE)
    return invert_substitution(instance, function, result);
  const Term *first = part(instance, function, 0);
  switch (function->op) {
  case OP_LOOKUP:
    return look_up(sketch, first, part(instance, function, 1), result);
  case OP_WITHOUT:
    return sketch_unify(
        sketch, result,
        sketch_without(sketch, first, part(instance, function, 1)));
  case OP_GENERALISE:
    return sketch_unify(sketch, result,
                        generalise(sketch, first, part(instance, function, 1)));
  case OP_INSTANTIATE:
    return sketch_unify(sketch, result, instantiate(sketch, first));
  default: return true;
  }
}

static bool computes(const Term *side) {
  return side->op >= OP_OR && side->op <= OP_LENGTH;
}

// For `dom(σ) = dom(a)`, and for `dom(σ) ∖ dom(a) = ∅`.
static bool share_labels(Instance *instance, const Term *left,
                         const Term *right, bool exactly) {
  if (left->op != OP_DOMAIN || right->op != OP_DOMAIN) return true;
  const Term *first = part(instance, left, 0);
  const Term *second = part(instance, right, 0);
  return sketch_cover_variant(instance->sketch, first, second, exactly) &&
         sketch_cover_variant(instance->sketch, second, first, true);
}

static bool equate(Instance *instance, const Term *left, const Term *right) {
  if (computes(left) || computes(right)) return true;
  if (left->op == OP_DOMAIN && right->op == OP_DOMAIN)
    return share_labels(instance, left, right, true);
  if (left->op == OP_DIFFERENCE && right->op == OP_EMPTY)
    return share_labels(instance, term_child(left, 0), term_child(left, 1),
                        false);
  bool leftwards = pattern_is_function(left);
  return instance_match(instance, leftwards ? left : right,
                        instance_build(instance, leftwards ? right : left));
}

// Two sides that might yet become the same are given the benefit of the doubt.
static bool keep_apart(Instance *instance, const Term *condition) {
  Sketch *sketch = instance->sketch;
  const Term *left = part(instance, condition, 0);
  const Term *right = part(instance, condition, 1);
  size_t solved = sketch->solved.count;
  bool same =
      sketch_unify(sketch, left, right) && sketch->solved.count == solved;
  sketch_undo(sketch, solved);
  return !same;
}

static bool keep_out(Instance *instance, const Term *condition) {
  const Term *set = term_child(condition, 1);
  if (set->op != OP_DOMAIN) return true;
  const Term *label = part(instance, condition, 0);
  const Term *chain = part(instance, set, 0);
  return label && chain && !sketch_has_label(chain, label);
}

static bool is_comparable(const Term *type) {
  for (size_t i = 0; i < type->arity; i++)
    if (!is_comparable(term_child(type, i))) return false;
  return type->op == OP_LABEL ||
         (type->op < OP_FORALL && COMPARABLE_TYPES & OP_BIT(type->op));
}

static bool make_comparable(Sketch *sketch, const Term *type) {
  for (size_t solved = sketch->solved.count, i = 0; i < ATTEMPTS; i++) {
    sketch_try_unify(
        sketch, type,
        sketch_some_type(sketch, !random_one_in(sketch->random, 4)));
    const Term *complete = sketch_complete(sketch, type);
    if (complete && is_comparable(complete)) return true;
    sketch_undo(sketch, solved);
  }
  return false;
}

bool instance_satisfy(Instance *instance, const Term *condition) {
  Sketch *sketch = instance->sketch;
  switch (condition->op) {
  case OP_IS:
    return equate(instance, term_child(condition, 0), term_child(condition, 1));
  case OP_IS_NOT: return keep_apart(instance, condition);
  case OP_IN: {
    const Term *member = part(instance, condition, 0);
    const Term *whole = part(instance, condition, 1);
    return condition_is_field(condition)
               ? sketch_find_field(sketch, member, whole)
               : choose_member(sketch, member, whole);
  }
  case OP_NOT_IN: return keep_out(instance, condition);
  case OP_COMPARABLE:
    return make_comparable(sketch, part(instance, condition, 0));
  case OP_ASSUMED: {
    const Term *context = part(instance, condition, ENTRY_REST);
    const Term *name = part(instance, condition, ENTRY_NAME);
    return look_up(sketch, context, name,
                   part(instance, condition, ENTRY_VALUE));
  }
  default: return true;
  }
}
