// What side conditions compute. None of it is particular to a language.
#include "rules/copier.h"
#include "rules/engine.h"
#include "rules/equal.h"
#include "rules/fields.h"
#include "rules/folded.h"
#include "rules/messages.h"
#include "syntax/free_names.h"
#include "syntax/primitive.h"
#include "syntax/substitute.h"

static const Term *operand(const Engine *engine, const Node *node,
                           size_t index) {
  return known(engine->frame->slots[node->operands[index]]);
}

// The search goes on, in case a later rule is there for this case.
static void note_checked_error(Engine *engine, const char *message) {
  if (engine->error) return;
  engine->error = engine->failures + 1;
  engine->error_span = frame_subject(engine->frame)->span;
  engine->error_message = message;
}

static const Term *compare_data(Engine *engine, const Node *node) {
  if (node->op != OP_EQUAL && node->op != OP_UNEQUAL) return NULL;
  Equality equality = data_equal(&engine->indexes, operand(engine, node, 0),
                                 operand(engine, node, 1));
  if (equality == EQUAL_HIDDEN) note_checked_error(engine, ERROR_HIDDEN_FIELD);
  if (equality > EQUAL_NO) return NULL;
  return term_constant(
      engine->heap, OP_CONSTANT, frame_subject(engine->frame)->span,
      constant_boolean((equality == EQUAL_YES) == (node->op == OP_EQUAL)));
}

const Term *engine_primitive(Engine *engine, const Node *node) {
  Constant operands[2];
  Constant result;
  for (size_t i = 0; i < node->count; i++) {
    const Term *term = revealed(operand(engine, node, i));
    if (term->op != OP_CONSTANT) return compare_data(engine, node);
    operands[i] = term_value(term);
  }
  PrimitiveOutcome outcome =
      primitive_apply(engine->context, node->op, operands, &result);
  if (outcome == PRIMITIVE_ZERO_DIVISOR)
    note_checked_error(engine, ERROR_DIVISION_BY_ZERO);
  if (outcome != PRIMITIVE_DONE) return NULL;
  const Term *term = term_constant(engine->heap, OP_CONSTANT,
                                   frame_subject(engine->frame)->span, result);
  if (constant_has_blob(result)) constant_free(engine->context, result);
  return term;
}

static const Term *substitute_one(Arena *arena, const Term *value,
                                  const Term *name, const Term *body) {
  if (!value || !term_is_name(name)) return NULL;
  return substitute(arena, body, &(Replacement){term_name(name), value}, 1);
}

typedef struct {
  const Term *function;
  bool escapes; // It stands somewhere other than in a call.
} Inlining;

static bool enter_caller(Copier *copier, const Term **node) {
  return *node != ((Inlining *)copier->state)->function;
}

static const Term *inline_call(Copier *copier, const Term *node) {
  Inlining *inlining = copier->state;
  const Term *function = inlining->function;
  bool call =
      node->op == OP_APPLY && term_child(node, APPLY_FUNCTION) == function;
  for (size_t i = call; i < node->arity; i++)
    inlining->escapes |= term_child(node, i) == function;
  if (!call) return node;
  return TERM_NEW(
      copier->arena, OP_LET, node->span, term_child(function, LAMBDA_NAME),
      term_child(node, APPLY_ARGUMENT), term_child(function, LAMBDA_BODY));
}

// [[x.e/f]]e' turns each call `f a` into `let x = a in e`. It is not defined if
// `f` is used in any other way.
static const Term *substitute_function(Arena *arena, const Term *const *parts) {
  Inlining inlining = {
      TERM_NEW(arena, OP_LAMBDA, NO_SPAN, parts[0], &ABSENT, parts[1])};
  const Term *body =
      copier_once((Copier){arena, enter_caller, inline_call, &inlining},
                  substitute_one(arena, inlining.function, parts[2], parts[3]));
  return inlining.escapes || body == inlining.function ? NULL : body;
}

static bool is_in_use(Engine *engine, const Node *node, const Symbol *name) {
  for (size_t i = 0; i < node->target; i++) {
    const Term *seen = unknowns_prune(engine->heap, engine->frame->slots[i]);
    if (seen && occurs_free(engine->context, name, seen)) return true;
  }
  return false;
}

// A name that is free in nothing that the rule has seen so far. It is like the
// operand, if there is one, and else like the metavariable.
static const Term *fresh_name(Engine *engine, const Node *node) {
  const Term *like = node->count ? operand(engine, node, 0) : &ABSENT;
  const Symbol *base = term_is_name(like) ? term_name(like) : node->with.name;
  const Symbol *name = base;
  for (size_t number = 1; name && is_in_use(engine, node, name); number++)
    name = symbol_variant(engine->context, base, number);
  return failed(engine->context) ? NULL : term_variable(engine->heap, name);
}

static const Term *apply_function(Engine *engine, Op op,
                                  const Term *const *parts) {
  Arena *heap = engine->heap;
  switch (op) {
  case OP_SUBSTITUTE: return substitute_one(heap, parts[0], parts[1], parts[2]);
  case OP_SUBSTITUTE_FUNCTION: return substitute_function(heap, parts);
  case OP_SUBSTITUTE_ALL:
    return environment_apply(heap, &engine->indexes, parts[0], parts[1]);
  case OP_FREE_NAMES: return set_of_free_names(heap, parts[0]);
  case OP_UNION: return set_union(heap, parts[0], parts[1]);
  case OP_DIFFERENCE: return set_difference(heap, parts[0], parts[1]);
  default: {
    const Term *single = TERM_NEW(heap, OP_INSERT, NO_SPAN, &EMPTY, parts[1]);
    return single ? set_union(heap, parts[0], single) : NULL;
  }
  }
}

const Term *engine_function(Engine *engine, const Node *node) {
  switch (node->op) {
  case OP_UPDATE:
    return environment_update(
        engine->heap, &engine->indexes, operand(engine, node, 0),
        operand(engine, node, 1), operand(engine, node, 2));
  case OP_GENERALISE:
    return engine_generalise(engine, operand(engine, node, 0),
                             operand(engine, node, 1));
  case OP_INSTANTIATE:
    return engine_instantiate(engine, operand(engine, node, 0));
  case OP_FRESH: return fresh_name(engine, node);
  case OP_DOMAIN:
    return set_of_domain(engine->heap,
                         engine_complete(engine, operand(engine, node, 0)));
  case OP_WITHOUT:
    return fields_without(engine->heap, operand(engine, node, 0),
                          operand(engine, node, 1));
  default: break;
  }
  const Term *parts[] = {&EMPTY, &EMPTY, &EMPTY, &EMPTY};
  // These take terms apart, so they must be known. But the unknowns under a
  // type's binder avoid its name.
  bool inspects = node->op > OP_INSERT && node->op <= OP_FREE_NAMES &&
                  !(node->op == OP_SUBSTITUTE &&
                    operand(engine, node, 1)->op == OP_BASE_TYPE);
  for (size_t i = 0; i < node->count; i++) {
    parts[i] = unknowns_prune(engine->heap, operand(engine, node, i));
    if (!parts[i] || (inspects && term_is_open(parts[i]))) return NULL;
  }
  return apply_function(engine, node->op, parts);
}

bool engine_member(Engine *engine, const Node *node) {
  const Term *member = unknowns_prune(engine->heap, operand(engine, node, 0));
  const Term *whole = operand(engine, node, 1);
  if (!member) return false;
  if (node->op == OP_INSERT)
    return set_contains(engine->context, whole, member);
  if (term_operator(member)->leaf != LEAF_NAME) return false;
  if (node->op == OP_DOMAIN)
    return environment_find(&engine->indexes,
                            whole->op == OP_PARTIAL
                                ? term_child(whole, PARTIAL_FIELDS)
                                : revealed(whole),
                            term_name(member));
  whole = node->action == DO_NOT_MEMBER ? engine_avoid(engine, whole, member)
                                        : unknowns_prune(engine->heap, whole);
  return whole && occurs_free(engine->context, term_name(member), whole);
}

// A definition was made outside every binding, so it is checked and evaluated
// in the empty context. But a context that binds the name hides the definition,
// which is how dynamic scope reaches a top-level name.
void engine_unfold(Engine *engine, const Node *node) {
  const Judgment *judgment = node->with.judgment;
  const Term **slots = engine->frame->slots;
  const Term **goal = slots + node->target;
  const Term *name = known(slots[judgment->subject_slot]);
  memcpy(goal, slots, judgment->given * sizeof(Term *));
  goal[judgment->subject_slot] = folded_body(name);
  for (size_t i = 0; i < judgment->given; i++) {
    if (judgment->order[i] != judgment->environment) continue;
    if (environment_find(&engine->indexes, known(goal[i]), term_name(name)))
      goal[judgment->subject_slot] =
          term_named(engine->heap, OP_VARIABLE, name->span, term_name(name));
    else if (!name->slots[DEFINED_OPEN].child) goal[i] = &EMPTY;
  }
}
