// Compiles IMP's statements. Each variable has a slot, which holds no object
// while it is unset. A read is checked unless an assignment must have come
// first.
#include "machine/strict/compiler.h"

#define FOR_EFFECT ((Goal){GOAL_EFFECT})

// What a branch or a loop's body sets may not be set after it.
static void forget_assignments(StrictCompiler *compiler, size_t count) {
  while (compiler->assigned.count > count)
    VECTOR_POP(&compiler->assigned)->may_be_unset = true;
}

static void step_assign(StrictCompiler *compiler, Job *job) {
  Variable *variable = job->node->operands[0]->variable;
  if (job->step++ == 0) {
    job_begin(compiler, job, job->node->operands[1],
              (Goal){GOAL_VARIABLE, .slot = variable->slot}, job->target);
    return;
  }
  if (variable->may_be_unset &&
      VECTOR_PUSH(compiler->image->context, &compiler->assigned, variable))
    variable->may_be_unset = false;
  job_end(compiler);
}

static void step_sequence(StrictCompiler *compiler, Job *job) {
  Job whole = *job;
  job_end(compiler);
  job_begin(compiler, &whole, whole.node->operands[1], FOR_EFFECT,
            whole.target);
  job_begin(compiler, &whole, whole.node->operands[0], FOR_EFFECT,
            whole.target);
}

static void step_branch(StrictCompiler *compiler, Job *job) {
  if (job->step == 0) job->assigned = compiler->assigned.count;
  forget_assignments(compiler, job->assigned);
  step_if(compiler, job);
}

// The test stands after the body, so that a round takes one jump.
static void step_while(StrictCompiler *compiler, Job *job) {
  enum { BODY, TEST };
  Image *image = compiler->image;
  const Node *node = job->node;
  uint32_t step = job->step++;
  if (step == 0) {
    job->assigned = compiler->assigned.count;
    job->labels[BODY] = image_new_label(image);
    job->labels[TEST] = image_new_label(image);
    emit_jump(image, STRICT_JUMP, job->labels[TEST]);
    image_place_label(image, job->labels[BODY]);
    job_begin(compiler, job, node->operands[1], FOR_EFFECT, job->target);
  } else if (step == 1) {
    forget_assignments(compiler, job->assigned);
    Word site = image_site(image, node->source);
    EMIT(image, STRICT_ROUND, site);
    image_place_label(image, job->labels[TEST]);
    job_begin(compiler, job, node->operands[0],
              (Goal){GOAL_JUMP_IF_TRUE, job->labels[BODY], node->source},
              job->target);
  } else {
    job_end(compiler);
  }
}

void step_statement(StrictCompiler *compiler, Job *job) {
  switch (job->node->source->op) {
  case OP_ASSIGN: step_assign(compiler, job); break;
  case OP_SEQUENCE: step_sequence(compiler, job); break;
  case OP_BRANCH: step_branch(compiler, job); break;
  case OP_WHILE: step_while(compiler, job); break;
  default: job_end(compiler);
  }
}
