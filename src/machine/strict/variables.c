// Compiles variables, constants, closures and lets.
#include "machine/strict/compiler.h"

void compiler_locate(StrictCompiler *compiler, Variable *variable,
                     int32_t slot) {
  variable->slot = slot;
  variable->slot_unit = compiler->unit;
}

static bool is_located(const StrictCompiler *compiler,
                       const Variable *variable) {
  return !variable->fixed && variable->slot_unit == compiler->unit;
}

int32_t ready_slot(const StrictCompiler *compiler, const Node *node) {
  if (node->kind != NODE_VARIABLE || node->variable->may_be_unset ||
      may_be_fix(compiler, node) || !is_located(compiler, node->variable))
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
static int32_t load_variable(StrictCompiler *compiler, Chain chain,
                             const Variable *variable, int32_t target) {
  Image *image = compiler->image;
  compiler_note_slot(compiler, target);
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

void link_if_chained(StrictCompiler *compiler, Job *job, Variable *variable) {
  if (!variable->chained) return;
  int32_t value = load_variable(compiler, job->chain, variable, job->free);
  int32_t target = job->free + 1;
  int32_t link = job->chain.length
                     ? load_place(compiler->image, job->chain.slot, target)
                     : 0;
  variable->position = job->chain.length + 1;
  EMIT(compiler->image, STRICT_LINK, target, link, variable->position, value);
  compiler_note_slot(compiler, target);
  job->chain = (Chain){target, variable->position};
  job->free = target + 1;
}

static void make_closure(StrictCompiler *compiler, const Job *job, Unit *unit) {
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
  EMIT(image, STRICT_MAKE, job->target);
  emit_label(image, unit->index);
  emit(image, (Word)free);
  for (size_t i = 0; i < count; i++) emit(image, (Word)fields[i]);
}

bool is_small_literal(const Node *node, int64_t *value) {
  if (node->source->op != OP_CONSTANT) return false;
  Constant constant = term_value(node->source);
  if (constant.kind != CONSTANT_INTEGER ||
      constant.as.integer > INT32_MAX / 2 ||
      constant.as.integer < INT32_MIN / 2)
    return false;
  *value = (int64_t)small_value(constant.as.integer);
  return true;
}

void step_atom(StrictCompiler *compiler, const Job *job) {
  const Node *node = job->node;
  Image *image = compiler->image;
  int32_t slot = job->target;
  int64_t value = 0;
  if (node->kind == NODE_VARIABLE && node->variable->may_be_unset) {
    Word site = image_site(image, node->source);
    EMIT(image, STRICT_CHECK_SET, node->variable->slot, site);
  }
  if (node->kind == NODE_VARIABLE)
    slot = load_variable(compiler, job->chain, node->variable, slot);
  else if (is_small_literal(node, &value))
    EMIT(image, STRICT_IMMEDIATE, slot, value);
  else if (node->kind == NODE_STATIC)
    EMIT(image, STRICT_STATIC, slot, node->static_index);
  else if (node->unit->static_index) load_static_unit(image, node->unit, slot);
  else make_closure(compiler, job, node->unit);
  if (may_be_fix(compiler, node)) job_deliver_unrolled(compiler, job, slot);
  else job_deliver(compiler, job, slot);
}

void job_end_scope(StrictCompiler *compiler, const Job *job) {
  if (job->goal.kind == GOAL_SLOT) job_deliver(compiler, job, job->free);
  else job_end(compiler);
}

void step_let(StrictCompiler *compiler, Job *job) {
  const Node *let = job->node;
  size_t index = job->step / 2;
  bool second = job->step++ % 2;
  const Node *operand = let->operands[index];
  if (index + 1 == let->count) {
    if (!second) job_begin(compiler, job, operand, job->goal, job->free);
    else job_end_scope(compiler, job);
    return;
  }
  Variable *variable = &let->variable[index];
  if (variable->fixed) return;
  int32_t ready = ready_slot(compiler, operand);
  if (second) {
    compiler_locate(compiler, variable, ready ? ready : job->free++);
    link_if_chained(compiler, job, variable);
  } else if (!ready) {
    job_begin(compiler, job, operand, TO_SLOT, job->free);
  }
}
