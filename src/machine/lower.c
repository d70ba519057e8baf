// Nodes are made from the root down. A task fills one hole, and the tasks for a
// node's operands run from left to right, so the first error is the leftmost.
#include "machine/lower.h"

#include "base/messages.h"
#include "machine/errors.h"
#include "syntax/free_names.h"
#include "syntax/numeral.h"

// How an operand is wanted.
typedef enum {
  WANT_NOW,
  WANT_CALLEE,   // Now, as the function of a call.
  WANT_ARGUMENT, // When the strategy says, and perhaps many times.
  WANT_ONCE,     // Later, and at most once.
} Want;

typedef enum { TASK_LOWER, TASK_BIND, TASK_UNBIND, TASK_CLOSE } TaskKind;

typedef struct {
  TaskKind kind;
  Want want;
  const Term *term;
  Node **hole;
  Unit *unit;
  size_t depth; // For TASK_UNBIND and TASK_CLOSE.
} Task;

typedef struct {
  Unit *unit;
  size_t visible;
} Root;

typedef struct {
  Program *program;
  Context *context;
  const Machine *machine;
  size_t visible;
  Scope scope;
  Map definitions; // From a definition to its variable.
  Map free;        // From a name to its node.
  VECTOR(Root) roots;
  VECTOR(Task) tasks;
  TermList spine;
} Lowering;

static bool is_lazy(const Lowering *state) {
  return state->program->strategy != STRATEGY_BY_VALUE;
}

static bool add_task(Lowering *state, Task task) {
  return VECTOR_PUSH(state->context, &state->tasks, task);
}

static bool add_operand(Lowering *state, Unit *unit, Node **hole,
                        const Term *term, Want want) {
  return add_task(state, (Task){TASK_LOWER, want, term, hole, unit});
}

static Node *new_node(Lowering *state, NodeKind kind, const Term *source,
                      size_t count) {
  Node *node = arena_allocate(&state->program->arena,
                              sizeof *node + count * sizeof(Node *));
  if (node) *node = (Node){kind, (uint32_t)count, source};
  return node;
}

static Variable *new_variables(Lowering *state, size_t count) {
  return arena_allocate(&state->program->arena, count * sizeof(Variable));
}

// Every binding construct names what it binds in its first child.
static Variable variable_of(const Term *binder, Unit *owner) {
  return (Variable){binder, term_binder(binder, 0), owner};
}

static size_t count_lambdas(const Term *term, size_t most) {
  size_t count = 0;
  for (; term->op == OP_LAMBDA && count < most; count++)
    term = term_child(term, LAMBDA_BODY);
  return count;
}

// Whether it is `let rec f = … in f`.
static bool is_recursive_function(const Term *term) {
  if (term->op != OP_LET_REC) return false;
  const Term *body = term_child(term, LET_BODY);
  return body->op == OP_VARIABLE && term_name(body) == term_binder(term, 0);
}

static const Term *unfold_numeral(Lowering *state, const Term *term) {
  if (term->op != OP_NUMERAL) return term;
  Arena *arena = state->machine->arena;
  // A program's result may show the numeral, so it must be the plain one.
  return state->program->strategy == STRATEGY_NORMAL
             ? numeral_by_doubling(arena, term)
             : numeral_expand(arena, term);
}

// A function if the term is one, and otherwise a thunk.
static Unit *new_unit(Lowering *state, Unit *parent, const Term *term) {
  bool recursive = is_recursive_function(term);
  const Term *source = recursive ? term_child(term, LET_VALUE) : term;
  Unit *unit = program_add_unit(state->program, parent, source);
  if (!unit) return NULL;
  unit->arity = (uint8_t)count_lambdas(source, MOST_PARAMETERS);
  unit->shared = state->program->strategy != STRATEGY_BY_NAME;
  unit->parameters = new_variables(state, unit->arity + (size_t)recursive);
  if (!unit->parameters) return NULL;
  for (size_t i = 0; i < unit->arity; i++) {
    unit->parameters[i] = variable_of(source, unit);
    source = term_child(source, LAMBDA_BODY);
  }
  if (!recursive) return unit;
  unit->self = &unit->parameters[unit->arity];
  *unit->self = variable_of(term, unit);
  unit->self->known = unit;
  unit->self->fixed = !parent;
  return unit;
}

static bool bind_variables(Lowering *state, Variable *variables, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!scope_bind(&state->scope, variables[i].name, &variables[i]))
      return false;
  return true;
}

static bool open_unit(Lowering *state, Unit *unit) {
  const Term *body =
      unit->arity
          ? term_child(unit->parameters[unit->arity - 1].binder, LAMBDA_BODY)
          : unit->source;
  Task close = {TASK_CLOSE, .unit = unit, .depth = scope_depth(&state->scope)};
  return bind_variables(state, unit->self, unit->self != NULL) &&
         bind_variables(state, unit->parameters, unit->arity) &&
         add_operand(state, unit, &unit->body, body, WANT_NOW) &&
         (!unit->arity || add_task(state, close));
}

// A function that holds nothing is made once, before the program starts.
static bool close_unit(Lowering *state, const Task *task) {
  scope_leave(&state->scope, task->depth);
  Unit *unit = task->unit;
  return unit->captures || unit->static_index ||
         program_make_static(state->program, unit);
}

static Unit *add_root(Lowering *state, Expression expression) {
  const Term *term = unfold_numeral(state, expression.term);
  Unit *unit = term ? new_unit(state, NULL, term) : NULL;
  bool added = unit && program_make_static(state->program, unit) &&
               VECTOR_PUSH(state->context, &state->roots,
                           (Root){unit, expression.visible});
  return added ? unit : NULL;
}

static Variable *defined_variable(Lowering *state, const Term *use) {
  const Definition *definition = definitions_find(
      state->machine->definitions, term_name(use), state->visible);
  if (!definition || !definition_usable(state->context, definition, use->span))
    return NULL;
  Variable *variable = map_get(&state->definitions, definition);
  if (variable) return variable;
  Unit *unit =
      add_root(state, (Expression){definition->term, definition->index});
  variable = ARENA_NEW(&state->program->arena, Variable, NULL, definition->name,
                       NULL, unit, .fixed = true);
  bool made =
      unit && variable &&
      map_put(state->context, &state->definitions, definition, variable);
  return made ? variable : NULL;
}

// NULL for a free variable, or on a failure.
static Variable *resolve(Lowering *state, const Term *use) {
  Variable *variable = scope_find(&state->scope, term_name(use));
  return variable ? variable : defined_variable(state, use);
}

static Node *lower_static(Lowering *state, const Term *term) {
  Node *node = new_node(state, NODE_STATIC, term, 0);
  bool added = node && program_add_static(state->program, (Static){term, NULL},
                                          &node->static_index);
  return added ? node : NULL;
}

// Whether a let of this name is waiting for the value that is being lowered.
static bool in_own_binding(const Lowering *state, const Term *use) {
  for (size_t i = 0; i < state->tasks.count; i++) {
    const Task *task = &state->tasks.items[i];
    if (task->kind != TASK_BIND) continue;
    const Variable *variable = (*task->hole)->variable;
    if (variable->binder->op != OP_LAMBDA && variable->name == term_name(use))
      return true;
  }
  return false;
}

static Node *lower_free_variable(Lowering *state, const Term *use) {
  if (state->program->strategy != STRATEGY_NORMAL) {
    fail_unbound(&state->scope, state->machine->definitions, state->visible,
                 use, in_own_binding(state, use));
    return NULL;
  }
  Node *node = map_get(&state->free, term_name(use));
  if (node) return node;
  node = lower_static(state, use);
  return map_put(state->context, &state->free, term_name(use), node) ? node
                                                                     : NULL;
}

static Node *lower_variable(Lowering *state, const Task *task) {
  Variable *variable = resolve(state, task->term);
  if (!variable) return lower_free_variable(state, task->term);
  bool first_order = variable->binder && variable->binder->op == OP_FUN;
  if (first_order && task->want != WANT_CALLEE) {
    fail(state->context, STATUS_NO, task->term->span, ERROR_FIRST_ORDER,
         variable->name->text);
    hint(state->context, HINT_FIRST_ORDER);
    return NULL;
  }
  Node *node = new_node(state, NODE_VARIABLE, task->term, 0);
  if (!node || !program_note_use(state->program, task->unit, variable))
    return NULL;
  node->variable = variable;
  return node;
}

static Node *lower_closure(Lowering *state, const Task *task) {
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
  Task unbind = {TASK_UNBIND, .depth = scope_depth(&state->scope)};
  Node **hole = &let->operands[let->count - 1];
  *hole = let; // For TASK_BIND, which runs before the body takes its place.
  bool added = add_task(state, (Task){TASK_BIND, .hole = hole}) &&
               add_operand(state, unit, hole, body, WANT_NOW) &&
               add_task(state, unbind);
  return added ? let : NULL;
}

static bool bind_let(Lowering *state, const Node *let) {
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

static Node *lower_let(Lowering *state, const Task *task) {
  const Term *term = task->term;
  const Term *value = bound_value(state, term);
  Node *let = value ? new_let(state, term, 1) : NULL;
  if (!let ||
      !add_operand(state, task->unit, let->operands, value, WANT_ARGUMENT))
    return NULL;
  *let->variable = variable_of(term, task->unit);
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
    let->variable[i] = variable_of(function, unit);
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

static Node *lower_application(Lowering *state, const Task *task) {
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

static Node *lower_primitive(Lowering *state, const Task *task) {
  const Term *term = task->term;
  Node *node = new_node(state, NODE_PRIMITIVE, term, term->arity);
  for (size_t i = 0; node && i < term->arity; i++)
    if (!add_operand(state, task->unit, &node->operands[i], term_child(term, i),
                     i == 0 ? WANT_NOW : WANT_ONCE))
      return NULL;
  return node;
}

static Node *lower_term(Lowering *state, const Task *task) {
  Op op = task->term->op;
  if (op == OP_VARIABLE) return lower_variable(state, task);
  if (op == OP_CONSTANT) return lower_static(state, task->term);
  bool delayed = is_lazy(state) && task->want >= WANT_ARGUMENT;
  if (op == OP_LAMBDA || is_recursive_function(task->term) || delayed)
    return lower_closure(state, task);
  switch (op) {
  case OP_APPLY: return lower_application(state, task);
  case OP_LET:
  case OP_LET_REC:
  case OP_FUN: return lower_let(state, task);
  default: return lower_primitive(state, task);
  }
}

static bool perform(Lowering *state, Task task) {
  switch (task.kind) {
  case TASK_BIND: return bind_let(state, *task.hole);
  case TASK_CLOSE: return close_unit(state, &task);
  case TASK_UNBIND: scope_leave(&state->scope, task.depth); return true;
  default:
    task.term = unfold_numeral(state, task.term);
    *task.hole = task.term ? lower_term(state, &task) : NULL;
    return *task.hole;
  }
}

// Tasks are added in the order in which they must run.
static void reverse_tasks(Lowering *state, size_t first) {
  Task *tasks = state->tasks.items;
  for (size_t last = state->tasks.count; first + 1 < last; first++, last--) {
    Task task = tasks[first];
    tasks[first] = tasks[last - 1];
    tasks[last - 1] = task;
  }
}

static void lower_root(Lowering *state, Root root) {
  state->visible = root.visible;
  bool going = open_unit(state, root.unit);
  for (size_t first = 0; going && state->tasks.count;) {
    reverse_tasks(state, first);
    first = state->tasks.count - 1;
    going = context_tick(state->context) &&
            perform(state, VECTOR_POP(&state->tasks));
  }
}

static bool lower_roots(Lowering *state) {
  Context *context = state->context;
  for (size_t i = 0; i < state->roots.count && !failed(context); i++)
    lower_root(state, state->roots.items[i]);
  scope_free(&state->scope);
  map_free(context, &state->definitions);
  map_free(context, &state->free);
  VECTOR_FREE(context, &state->roots);
  VECTOR_FREE(context, &state->tasks);
  VECTOR_FREE(context, &state->spine);
  return !failed(context);
}

bool lower(Program *program, const Machine *machine,
           const Expression *expressions, size_t count, Unit **roots) {
  Context *context = program->context;
  Lowering state = {program, context, machine, .scope.context = context};
  for (size_t i = 0; i < count; i++)
    roots[i] = add_root(&state, expressions[i]);
  return lower_roots(&state);
}

Unit *lower_imp(Program *program, Arena *arena, const Term *statement,
                const StateEntry *state, size_t count) {
  Context *context = program->context;
  Lowering lowering = {program, context, &(Machine){arena},
                       .scope.context = context};
  program->imperative = true;
  program->state_size = count;
  Unit *unit = add_root(&lowering, (Expression){statement});
  Variable *variables = unit ? new_variables(&lowering, count) : NULL;
  if (variables) {
    for (size_t i = 0; i < count; i++)
      variables[i] = (Variable){NULL, state[i].name, unit,
                                .may_be_unset = !state[i].value};
    unit->parameters = variables;
    bind_variables(&lowering, variables, count);
  }
  return lower_roots(&lowering) ? unit : NULL;
}
