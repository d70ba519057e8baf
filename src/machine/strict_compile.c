// Slots are used as a stack: a node is compiled into a target, and may use any
// slot from there up. A job compiles one node, a step at a time, and between
// steps waits for the jobs of its operands.
#include "machine/strict_code.h"

// What becomes of a node's value.
typedef enum {
  GOAL_SLOT,
  GOAL_RETURN,
  GOAL_RETURN_BOOLEAN, // It is the right operand of `and` or `or`.
  GOAL_JUMP_IF_FALSE,
  GOAL_JUMP_IF_TRUE,
} GoalKind;

typedef struct {
  GoalKind kind;
  Word label;
  // Where a Boolean is wanted: by which operator, and as which operand.
  const Term *parent;
  Word operand;
} Goal;

typedef struct {
  int32_t slot; // As a variable's is.
  uint32_t length;
} Chain;

typedef struct {
  const Node *node;
  Goal goal;
  int32_t target;
  int32_t free; // The first slot that the job does not hold.
  uint32_t step;
  Word labels[2];
  Chain chain;
} Job;

typedef struct {
  Image *image;
  Unit *unit;
  int32_t most_slots;
  VECTOR(Job) jobs;
} Compiler;

static const Goal TO_SLOT = {GOAL_SLOT};

static void note_slot(Compiler *compiler, int32_t slot) {
  if (slot >= compiler->most_slots) compiler->most_slots = slot + 1;
}

// The job moves, so this must be the last thing that a step does.
static void begin(Compiler *compiler, const Job *job, const Node *node,
                  Goal goal, int32_t target) {
  note_slot(compiler, target + 1);
  Job child = {node, goal, target, target, .chain = job->chain};
  (void)VECTOR_PUSH(compiler->image->context, &compiler->jobs, child);
}

static void end(Compiler *compiler) { compiler->jobs.count--; }

static bool is_jump(Goal goal) { return goal.kind >= GOAL_JUMP_IF_FALSE; }

static bool is_tail(Goal goal) {
  return goal.kind == GOAL_RETURN || goal.kind == GOAL_RETURN_BOOLEAN;
}

static void emit_jump(Image *image, StrictInstruction instruction, Word label) {
  emit(image, instruction);
  emit_label(image, label);
}

// Ends the job, whose value is in `slot`.
static void deliver(Compiler *compiler, const Job *job, int32_t slot) {
  Image *image = compiler->image;
  Goal goal = job->goal;
  Word site = goal.parent ? image_site(image, goal.parent) : 0;
  if (goal.kind == GOAL_RETURN) {
    EMIT(image, STRICT_RETURN, slot);
  } else if (goal.kind == GOAL_RETURN_BOOLEAN) {
    EMIT(image, STRICT_RETURN_BOOLEAN, slot, site);
  } else if (is_jump(goal)) {
    emit_jump(image, STRICT_TEST, goal.label);
    EMIT(image, slot, site, goal.operand, goal.kind == GOAL_JUMP_IF_TRUE);
  } else if (slot != job->target) {
    EMIT(image, STRICT_MOVE, job->target, slot);
  }
  end(compiler);
}

// ---- Variables and closures ----

static void locate(Compiler *compiler, Variable *variable, int32_t slot) {
  variable->slot = slot;
  variable->slot_unit = compiler->unit;
}

static bool is_located(const Compiler *compiler, const Variable *variable) {
  return !variable->fixed && variable->slot_unit == compiler->unit;
}

// The slot that holds the node's value already, or 0.
static int32_t ready_slot(const Compiler *compiler, const Node *node) {
  if (node->kind != NODE_VARIABLE || !is_located(compiler, node->variable))
    return 0;
  return node->variable->slot > 0 ? node->variable->slot : 0;
}

// `place` is a slot, 0 for the closure itself, or -1 - i for its ith field.
static int32_t load_place(Image *image, int32_t place, int32_t target) {
  if (place > 0) return place;
  EMIT(image, place ? STRICT_FIELD : STRICT_SELF, target, -1 - place);
  return target;
}

static void load_static_unit(Image *image, const Unit *unit, int32_t target) {
  if (unit->arity) EMIT(image, STRICT_STATIC, target, unit->static_index);
  else EMIT(image, STRICT_FORCE, unit->static_index, target);
}

// Returns the slot that holds it, which is `target` unless it had one.
static int32_t load_variable(Compiler *compiler, Chain chain,
                             const Variable *variable, int32_t target) {
  Image *image = compiler->image;
  note_slot(compiler, target);
  if (variable->fixed || (variable->known && variable->known->static_index)) {
    load_static_unit(image, variable->known, target);
  } else if (is_located(compiler, variable)) {
    return load_place(image, variable->slot, target);
  } else {
    int32_t link = load_place(image, chain.slot, target);
    EMIT(image, STRICT_LOOKUP, target, link, chain.length, variable->position);
  }
  return target;
}

static void link_if_chained(Compiler *compiler, Job *job, Variable *variable) {
  if (!variable->chained) return;
  int32_t value = load_variable(compiler, job->chain, variable, job->free);
  int32_t target = job->free + 1;
  int32_t link = job->chain.length
                     ? load_place(compiler->image, job->chain.slot, target)
                     : 0;
  variable->position = job->chain.length + 1;
  EMIT(compiler->image, STRICT_LINK, target, link, variable->position, value);
  note_slot(compiler, target);
  job->chain = (Chain){target, variable->position};
  job->free = target + 1;
}

static void make_closure(Compiler *compiler, const Job *job, Unit *unit) {
  int32_t fields[MOST_CAPTURES + 1];
  size_t count = 0;
  int32_t free = job->target;
  for (const Capture *at = unit->captures; at; at = at->next) {
    const Variable *variable = at->variable;
    bool direct = is_located(compiler, variable) && variable->slot;
    fields[count++] =
        direct ? variable->slot
               : load_variable(compiler, job->chain, variable, free++);
  }
  unit->chain_length = job->chain.length;
  if (unit->chain_length) fields[count++] = job->chain.slot;
  Image *image = compiler->image;
  EMIT(image, STRICT_CLOSURE, job->target);
  emit_label(image, unit->index);
  emit(image, (Word)free);
  for (size_t i = 0; i < count; i++) emit(image, (Word)fields[i]);
}

// Whether the node is an integer that fits in an instruction, as a Value.
static bool is_immediate(const Node *node, int64_t *value) {
  if (node->kind != NODE_STATIC) return false;
  Constant constant = term_value(node->source);
  if (constant.kind != CONSTANT_INTEGER ||
      constant.as.integer > INT32_MAX / 2 ||
      constant.as.integer < INT32_MIN / 2)
    return false;
  *value = (int64_t)small_value(constant.as.integer);
  return true;
}

static void step_atom(Compiler *compiler, const Job *job) {
  const Node *node = job->node;
  Image *image = compiler->image;
  int32_t slot = job->target;
  int64_t value = 0;
  if (node->kind == NODE_VARIABLE)
    slot = load_variable(compiler, job->chain, node->variable, slot);
  else if (is_immediate(node, &value))
    EMIT(image, STRICT_IMMEDIATE, slot, value);
  else if (node->kind == NODE_STATIC)
    EMIT(image, STRICT_STATIC, slot, node->static_index);
  else if (node->unit->static_index) load_static_unit(image, node->unit, slot);
  else make_closure(compiler, job, node->unit);
  deliver(compiler, job, slot);
}

// Each variable takes two steps: its value, and then its binding.
static void step_let(Compiler *compiler, Job *job) {
  const Node *let = job->node;
  size_t index = job->step / 2;
  bool second = job->step++ % 2;
  const Node *operand = let->operands[index];
  if (index + 1 == let->count) {
    if (!second) begin(compiler, job, operand, job->goal, job->free);
    else if (job->goal.kind == GOAL_SLOT) deliver(compiler, job, job->free);
    else end(compiler);
    return;
  }
  Variable *variable = &let->variable[index];
  if (variable->fixed) return;
  int32_t ready = ready_slot(compiler, operand);
  if (second) {
    locate(compiler, variable, ready ? ready : job->free++);
    link_if_chained(compiler, job, variable);
  } else if (!ready) {
    begin(compiler, job, operand, TO_SLOT, job->free);
  }
}

// ---- Calls ----

// The callee, if it takes exactly these arguments and needs no other closure.
static const Unit *direct_callee(const Compiler *compiler, const Node *call) {
  const Node *head = call->operands[0];
  const Unit *unit = head->kind == NODE_VARIABLE ? head->variable->known : NULL;
  if (!unit || unit->arity != call->count - 1) return NULL;
  return unit->static_index || head->variable == compiler->unit->self ? unit
                                                                      : NULL;
}

static int32_t operand_slot(const Compiler *compiler, const Job *job,
                            size_t index) {
  int32_t ready = ready_slot(compiler, job->node->operands[index]);
  return ready ? ready : job->target + (int32_t)index;
}

static void emit_call(Compiler *compiler, const Job *job, bool tail) {
  Image *image = compiler->image;
  const Unit *callee = direct_callee(compiler, job->node);
  Word count = job->node->count - 1;
  if (!callee) {
    Word site = image_site(image, job->node->source);
    EMIT(image, tail ? STRICT_TAIL_APPLY : STRICT_APPLY,
         operand_slot(compiler, job, 0), count, site, job->target);
  } else if (!tail) {
    emit_jump(image, STRICT_CALL, callee->index);
    emit(image, (Word)job->target);
  } else {
    emit_jump(image, size_min(STRICT_TAIL_CALL_1 + count - 1, STRICT_TAIL_CALL),
              callee->index);
    emit(image, count);
    for (size_t i = 1; i <= count; i++)
      emit(image, (Word)operand_slot(compiler, job, i));
  }
}

// A call whose result must be a Boolean is a tail call if the caller's caller
// will check that anyway. So a run of them takes one frame.
static void finish_call(Compiler *compiler, const Job *found) {
  Job job = *found;
  Image *image = compiler->image;
  if (job.goal.kind == GOAL_RETURN) {
    emit_call(compiler, &job, true);
    end(compiler);
    return;
  }
  bool checked = job.goal.kind == GOAL_RETURN_BOOLEAN;
  Word label = checked ? image_new_label(image) : 0;
  if (checked) emit_jump(image, STRICT_JUMP_IF_CHECKED, label);
  emit_call(compiler, &job, false);
  deliver(compiler, &job, job.target);
  if (!checked) return;
  image_place_label(image, label);
  emit_call(compiler, &job, true);
}

static void step_call(Compiler *compiler, Job *job) {
  const Node *call = job->node;
  size_t index = job->step++;
  if (index == call->count) {
    finish_call(compiler, job);
    return;
  }
  bool direct = direct_callee(compiler, call);
  bool read_in_place = index == 0 || (direct && job->goal.kind == GOAL_RETURN);
  const Node *operand = call->operands[index];
  note_slot(compiler, job->target + (int32_t)index);
  if (!(index == 0 && direct) &&
      !(read_in_place && ready_slot(compiler, operand)))
    begin(compiler, job, operand, TO_SLOT, job->target + (int32_t)index);
}

// ---- Operators ----

static Goal jump_goal(bool on, Word label, const Node *parent, Word operand) {
  return (Goal){on ? GOAL_JUMP_IF_TRUE : GOAL_JUMP_IF_FALSE, label,
                parent->source, operand};
}

static void step_if(Compiler *compiler, Job *job) {
  enum { OTHERWISE, AFTER };
  Image *image = compiler->image;
  const Node *node = job->node;
  uint32_t step = job->step++;
  if (step == 0) {
    job->labels[OTHERWISE] = image_new_label(image);
    job->labels[AFTER] = image_new_label(image);
  } else if (step == 2) {
    if (!is_tail(job->goal)) emit_jump(image, STRICT_JUMP, job->labels[AFTER]);
    image_place_label(image, job->labels[OTHERWISE]);
  } else if (step == 3) {
    image_place_label(image, job->labels[AFTER]);
    end(compiler);
    return;
  }
  Goal goal =
      step ? job->goal : jump_goal(false, job->labels[OTHERWISE], node, 0);
  begin(compiler, job, node->operands[step], goal, job->target);
}

static void step_not(Compiler *compiler, Job *job) {
  if (job->step++) {
    end(compiler);
    return;
  }
  Goal goal = jump_goal(job->goal.kind == GOAL_JUMP_IF_FALSE, job->goal.label,
                        job->node, 0);
  begin(compiler, job, job->node->operands[0], goal, job->target);
}

static void load_boolean(Compiler *compiler, const Job *job, bool value) {
  EMIT(compiler->image, STRICT_IMMEDIATE, job->target,
       value ? TRUE_REF : FALSE_REF);
}

// For a jump or a return. The left operand alone decides if it is `deciding`.
static void step_connective(Compiler *compiler, Job *job) {
  Image *image = compiler->image;
  const Node *node = job->node;
  Goal goal = job->goal;
  bool deciding = node->source->op == OP_OR;
  bool on = goal.kind == GOAL_JUMP_IF_TRUE;
  uint32_t step = job->step++;
  if (step == 0) {
    job->labels[0] = image_new_label(image);
    Word label = is_jump(goal) && on == deciding ? goal.label : job->labels[0];
    begin(compiler, job, node->operands[0], jump_goal(deciding, label, node, 0),
          job->target);
  } else if (step == 1) {
    Goal right = {is_jump(goal) ? goal.kind : GOAL_RETURN_BOOLEAN, goal.label,
                  node->source, 1};
    begin(compiler, job, node->operands[1], right, job->target);
  } else {
    image_place_label(image, job->labels[0]);
    if (is_tail(goal)) {
      load_boolean(compiler, job, deciding);
      EMIT(image, STRICT_RETURN, job->target);
    }
    end(compiler);
  }
}

// Gives a value to a condition, which compiles to jumps.
static void step_condition(Compiler *compiler, Job *job) {
  Image *image = compiler->image;
  if (job->step++ == 0) {
    job->labels[0] = image_new_label(image);
    begin(compiler, job, job->node,
          jump_goal(false, job->labels[0], job->node, 0), job->target);
    return;
  }
  Word after = image_new_label(image);
  load_boolean(compiler, job, true);
  emit_jump(image, STRICT_JUMP, after);
  image_place_label(image, job->labels[0]);
  load_boolean(compiler, job, false);
  image_place_label(image, after);
  deliver(compiler, job, job->target);
}

static bool is_comparison(Op op) { return op >= OP_LESS && op <= OP_UNEQUAL; }
static bool is_arithmetic(Op op) { return op >= OP_ADD && op <= OP_REMAINDER; }

static bool has_small_right(const Node *node, int64_t *value) {
  Op op = node->source->op;
  return (is_comparison(op) || is_arithmetic(op)) &&
         is_immediate(node->operands[1], value);
}

static void finish_operator(Compiler *compiler, const Job *job) {
  Image *image = compiler->image;
  const Node *node = job->node;
  int64_t op = node->source->op;
  int32_t left = operand_slot(compiler, job, 0);
  int64_t right = ready_slot(compiler, node->operands[node->count - 1]);
  if (!right) right = node->count > 1 ? job->free - 1 : left;
  bool small = has_small_right(node, &right);
  Word site = image_site(image, node->source);
  if (is_comparison(op)) {
    emit_jump(image, STRICT_LESS + 2 * (op - OP_LESS) + small, job->goal.label);
    EMIT(image, left, right, site, job->goal.kind == GOAL_JUMP_IF_TRUE);
    end(compiler);
    return;
  }
  EMIT(image,
       is_arithmetic(op) ? STRICT_ADD + 2 * (op - OP_ADD) + small
                         : STRICT_OPERATE,
       job->target, left, right, site);
  deliver(compiler, job, job->target);
}

static void step_operator(Compiler *compiler, Job *job) {
  const Node *node = job->node;
  size_t index = job->step++;
  int64_t small = 0;
  if (index == node->count) finish_operator(compiler, job);
  else if (!ready_slot(compiler, node->operands[index]) &&
           !(index == 1 && has_small_right(node, &small)))
    begin(compiler, job, node->operands[index], TO_SLOT, job->free++);
}

static void step_primitive(Compiler *compiler, Job *job) {
  Op op = job->node->source->op;
  bool connective = op == OP_AND || op == OP_OR;
  bool condition = connective || op == OP_NOT || is_comparison(op);
  if (op == OP_IF) step_if(compiler, job);
  else if (connective && job->goal.kind != GOAL_SLOT)
    step_connective(compiler, job);
  else if (condition && !is_jump(job->goal)) step_condition(compiler, job);
  else if (op == OP_NOT) step_not(compiler, job);
  else step_operator(compiler, job);
}

// ---- Units ----

static void run_jobs(Compiler *compiler) {
  Context *context = compiler->image->context;
  while (compiler->jobs.count && !failed(context) && context_tick(context)) {
    Job *job = &VECTOR_TOP(&compiler->jobs);
    switch (job->node->kind) {
    case NODE_LET: step_let(compiler, job); break;
    case NODE_CALL: step_call(compiler, job); break;
    case NODE_PRIMITIVE: step_primitive(compiler, job); break;
    default: step_atom(compiler, job);
    }
  }
}

static Job bind_inputs(Compiler *compiler, Unit *unit) {
  int32_t field = -1;
  for (const Capture *at = unit->captures; at; at = at->next)
    locate(compiler, at->variable, field--);
  Job job = {.free = 1 + unit->arity, .chain = {field, unit->chain_length}};
  if (unit->self) {
    locate(compiler, unit->self, 0);
    link_if_chained(compiler, &job, unit->self);
  }
  for (int32_t i = 0; i < unit->arity; i++) {
    locate(compiler, &unit->parameters[i], 1 + i);
    link_if_chained(compiler, &job, &unit->parameters[i]);
  }
  return job;
}

static void compile_unit(Compiler *compiler, Unit *unit) {
  Image *image = compiler->image;
  compiler->unit = unit;
  compiler->most_slots = 0;
  emit_unit_start(image, unit);
  EMIT(image, OBJECT_CLOSURE, unit->arity, 0);
  Job inputs = bind_inputs(compiler, unit);
  bool keeps_value = !unit->arity && unit->shared;
  begin(compiler, &inputs, unit->body,
        keeps_value ? TO_SLOT : (Goal){GOAL_RETURN}, inputs.free);
  run_jobs(compiler);
  if (keeps_value) EMIT(image, STRICT_DEFINE, unit->static_index, inputs.free);
  if (failed(image->context)) return;
  image->code.items[unit->entry + UNIT_SLOTS] = (Word)compiler->most_slots;
  image->most_slots = size_max(image->most_slots, (size_t)compiler->most_slots);
}

bool strict_compile(Image *image) {
  EMIT(image, 0, STRICT_HALT, 0);
  for (int64_t rest = 1; rest < MOST_PARAMETERS; rest++)
    EMIT(image, REST_SLOTS + rest, STRICT_APPLY_REST, rest);
  Compiler compiler = {.image = image};
  for (size_t i = 0; i < image->program.units.count; i++)
    if (!failed(image->context))
      compile_unit(&compiler, image->program.units.items[i]);
  VECTOR_FREE(image->context, &compiler.jobs);
  return image_link(image);
}
