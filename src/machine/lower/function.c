// Lowers functions, thunks, lets and calls.
#include "machine/lower/lowering.h"

static size_t count_lambdas(const Term *term, size_t most) {
  size_t count = 0;
  for (; term->op == OP_LAMBDA && count < most; count++)
    term = term_child(term, LAMBDA_BODY);
  return count;
}

// Whether it is `let rec f = … in f`, or `fix (λf. λx. …)`. By name and by need
// a result shows whether a fix has been unrolled, so there it stays an
// operator.
bool is_recursive_function(const Lowering *state, const Term *term) {
  Strategy strategy = state->program->strategy;
  if (term->op == OP_FIX)
    return (strategy == STRATEGY_BY_VALUE || strategy == STRATEGY_NORMAL) &&
           count_lambdas(term_child(term, 0), 2) == 2;
  if (term->op != OP_LET_REC) return false;
  const Term *body = term_child(term, LET_BODY);
  return body->op == OP_VARIABLE && term_name(body) == term_binder(term, 0);
}

// A function if the term is one, and otherwise a thunk.
Unit *new_unit(Lowering *state, Unit *parent, const Term *term) {
  bool recursive = is_recursive_function(state, term);
  bool by_fix = recursive && term->op == OP_FIX;
  const Term *binder = by_fix ? term_child(term, 0) : term;
  const Term *source =
      recursive ? term_child(binder, by_fix ? LAMBDA_BODY : LET_VALUE) : term;
  Unit *unit = program_add_unit(state->program, parent, source);
  if (!unit) return NULL;
  unit->arity = (uint8_t)count_lambdas(source, MOST_PARAMETERS);
  unit->shared = state->program->strategy != STRATEGY_BY_NAME;
  unit->parameters = new_variables(state, unit->arity + (size_t)recursive);
  if (!unit->parameters) return NULL;
  for (size_t i = 0; i < unit->arity; i++) {
    unit->parameters[i] = variable_of(state, source, unit);
    unit->parameters[i].is_parameter = true;
    source = term_child(source, LAMBDA_BODY);
  }
  unit->body_source = source;
  if (!recursive) return unit;
  unit->self = &unit->parameters[unit->arity];
  *unit->self = variable_of(state, binder, unit);
  unit->self->binder = term;
  unit->self->known = unit;
  unit->self->fixed = !parent;
  return unit;
}

bool open_unit(Lowering *state, Unit *unit) {
  Task close = {TASK_CLOSE, .unit = unit, .number = scope_depth(&state->scope)};
  return bind_variables(state, unit->self, unit->self != NULL) &&
         bind_variables(state, unit->parameters, unit->arity) &&
         add_operand(state, unit, &unit->body, unit->body_source, WANT_NOW) &&
         (!unit->arity || add_task(state, close));
}

// A function that holds nothing is made once, before the program starts.
bool close_unit(Lowering *state, Unit *unit) {
  return unit->captures || unit->static_index ||
         program_make_static(state->program, unit);
}

Node *lower_closure(Lowering *state, const Task *task) {
  Node *node = new_node(state, NODE_CLOSURE, task->term, 0);
  Unit *unit = node ? new_unit(state, task->unit, task->term) : NULL;
  if (!unit || !open_unit(state, unit)) return NULL;
  unit->shared &= task->want == WANT_ARGUMENT;
  node->unit = unit;
  return node;
}

// The caller adds the tasks for the values, and then calls add_let_body().
static Node *new_let(Lowering *state, const Term *source, size_t count) {
  Node *node = new_node(state, NODE_LET, source, count + 1);
  if (node) node->variable = new_variables(state, count);
  return node && node->variable ? node : NULL;
}

static Node *add_let_body(Lowering *state, Unit *unit, Node *let,
                          const Term *body) {
  Task unbind = {TASK_UNBIND, .number = scope_depth(&state->scope)};
  Node **hole = &let->operands[let->count - 1];
  *hole = let; // For TASK_BIND, which runs before the body takes its place.
  bool added = add_task(state, (Task){TASK_BIND, .hole = hole}) &&
               add_operand(state, unit, hole, body, WANT_NOW) &&
               add_task(state, unbind);
  return added ? let : NULL;
}

bool bind_let(Lowering *state, const Node *let) {
  for (size_t i = 0; i + 1 < let->count; i++) {
    const Node *value = let->operands[i];
    Variable *variable = &let->variable[i];
    if (value->kind != NODE_CLOSURE) continue;
    variable->known = value->unit;
    variable->fixed = value->unit->static_index;
  }
  return bind_variables(state, let->variable, let->count - 1);
}

static const Term *bound_value(Lowering *state, const Term *term) {
  Arena *arena = state->machine->arena;
  if (term->op == OP_LET) return term_child(term, LET_VALUE);
  if (term->op == OP_FUN)
    return TERM_NEW(arena, OP_LAMBDA, term->span,
                    term_child(term, FUN_PARAMETER),
                    term_child(term, FUN_DOMAIN), term_child(term, FUN_VALUE));
  const Term *name = term_child(term, LET_NAME);
  return TERM_NEW(arena, OP_LET_REC, term->span, name,
                  term_child(term, LET_VALUE), name);
}

Node *lower_let(Lowering *state, const Task *task) {
  const Term *term = task->term;
  const Term *value = bound_value(state, term);
  Node *let = value ? new_let(state, term, 1) : NULL;
  if (!let ||
      !add_operand(state, task->unit, let->operands, value, WANT_ARGUMENT))
    return NULL;
  *let->variable = variable_of(state, term, task->unit);
  return add_let_body(state, task->unit, let,
                      term_child(term, term->arity - 1U));
}

// The spine holds a term's applications, with the innermost on top.
static const Term *pop_argument(Lowering *state) {
  return term_child(VECTOR_POP(&state->spine), APPLY_ARGUMENT);
}

// (λx. λy. body) a b makes no closure: it binds as a let does.
static Node *lower_redex(Lowering *state, Unit *unit, const Term *function) {
  size_t count = count_lambdas(function, state->spine.count);
  Node *let = new_let(state, function, count);
  for (size_t i = 0; let && i < count; i++) {
    let->variable[i] = variable_of(state, function, unit);
    function = term_child(function, LAMBDA_BODY);
    if (!add_operand(state, unit, &let->operands[i], pop_argument(state),
                     WANT_ARGUMENT))
      return NULL;
  }
  return let ? add_let_body(state, unit, let, function) : NULL;
}

// Whether evaluating the term can neither fail nor take long.
static bool is_immediate(const Lowering *state, const Term *term) {
  if (term->op != OP_VARIABLE)
    return term->op == OP_CONSTANT || term->op == OP_LAMBDA;
  return scope_find(&state->scope, term_name(term));
}

// By value, `f a` runs before `b` does in `f a b`. So one call passes both only
// if f is known to wait for both, or if b does no work.
static size_t group_size(const Lowering *state, size_t known_arity) {
  size_t left = state->spine.count;
  if (is_lazy(state)) return left;
  if (known_arity) return size_min(known_arity, left);
  size_t size = 1;
  while (size < size_min(left, MOST_PARAMETERS) &&
         is_immediate(state, term_child(state->spine.items[left - 1 - size],
                                        APPLY_ARGUMENT)))
    size++;
  return size;
}

static size_t known_arity(Lowering *state, const Term *head) {
  if (is_lazy(state) || head->op != OP_VARIABLE) return 0;
  const Variable *variable = resolve(state, head);
  return variable && variable->known ? variable->known->arity : 0;
}

// Applies `callee`, or `head` if there is none yet, to the next arguments.
static Node *lower_call(Lowering *state, Unit *unit, Node *callee,
                        const Term *head) {
  size_t size = group_size(state, callee ? 0 : known_arity(state, head));
  const Term *source = state->spine.items[state->spine.count - size];
  Node *call = new_node(state, NODE_CALL, source, size + 1);
  if (!call) return NULL;
  call->operands[0] = callee;
  if (!callee && !add_operand(state, unit, call->operands, head, WANT_CALLEE))
    return NULL;
  for (size_t i = 1; i <= size; i++)
    if (!add_operand(state, unit, &call->operands[i], pop_argument(state),
                     WANT_ARGUMENT))
      return NULL;
  return call;
}

Node *lower_application(Lowering *state, const Task *task) {
  const Term *head = task->term;
  for (; head->op == OP_APPLY; head = term_child(head, APPLY_FUNCTION))
    if (!VECTOR_PUSH(state->context, &state->spine, head)) return NULL;
  Node *node = head->op == OP_LAMBDA
                   ? lower_redex(state, task->unit, head)
                   : lower_call(state, task->unit, NULL, head);
  while (node && state->spine.count)
    node = lower_call(state, task->unit, node, head);
  return node;
}
