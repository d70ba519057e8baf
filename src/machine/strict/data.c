// Compiles data: constructors, selectors, branches, and `fix`.
#include "machine/strict/compiler.h"

void job_deliver_unrolled(StrictCompiler *compiler, const Job *job,
                          int32_t slot) {
  Image *image = compiler->image;
  int32_t frame = job->target;
  Word plain = image_new_label(image);
  Word site = image_site(image, job->node->source);
  compiler_note_slot(compiler, frame + 1);
  if (slot != frame) EMIT(image, STRICT_MOVE, frame, slot);
  emit_jump(image, STRICT_UNLESS_DATA, plain);
  EMIT(image, frame, compiler->fix->header);
  EMIT(image, STRICT_MOVE, frame + 1, frame);
  EMIT(image, STRICT_PART, frame, frame, 0);
  EMIT(image, job->goal.kind == GOAL_RETURN ? STRICT_TAIL_APPLY : STRICT_APPLY,
       frame, 1, site, frame);
  image_place_label(image, plain);
  job_deliver(compiler, job, frame);
}

void step_object(StrictCompiler *compiler, Job *job, Word header) {
  const Node *node = job->node;
  size_t index = job->step++;
  if (index < node->count) {
    if (!ready_slot(compiler, node->operands[index]))
      job_begin(compiler, job, node->operands[index], TO_SLOT, job->free++);
    return;
  }
  EMIT(compiler->image, STRICT_MAKE, job->target, header, job->free);
  int32_t computed = job->target;
  for (size_t i = 0; i < node->count; i++) {
    int32_t ready = ready_slot(compiler, node->operands[i]);
    emit(compiler->image, (Word)(ready ? ready : computed++));
  }
  if (compiler->fix && header == compiler->fix->header)
    job_deliver_unrolled(compiler, job, job->target);
  else job_deliver(compiler, job, job->target);
}

// The first step of a selector or a branch.
static void find_data(StrictCompiler *compiler, Job *job) {
  const Node *operand = job->node->operands[0];
  job->data = ready_slot(compiler, operand);
  if (job->data) return;
  job->data = job->free++;
  job_begin(compiler, job, operand, TO_SLOT, job->data);
}

void step_select(StrictCompiler *compiler, Job *job) {
  if (job->step++ == 0) {
    find_data(compiler, job);
    return;
  }
  Word site = image_site(compiler->image, job->node->source);
  EMIT(compiler->image, STRICT_SELECT, job->target, job->data, site);
  job_deliver(compiler, job, job->target);
}

// Gives the next arm and the header that it takes, or NULL after the last.
static const Node *next_arm(const StrictCompiler *compiler, Job *job,
                            size_t index, Word *header) {
  const Node *node = job->node;
  if (node->source->op != OP_SWITCH) {
    if (index + 1 == node->count) return NULL;
    *header = program_header(&compiler->image->program,
                             CONSTRUCTS[node->source->op].takes[index], NULL);
    return node->operands[1 + index];
  }
  job->arms = (index ? job->arms : node)->operands[1];
  if (job->arms->kind != NODE_DATA) return NULL;
  *header = program_header(&compiler->image->program, OP_VARIANT,
                           job->arms->constructor->label);
  return job->arms->operands[0];
}

void step_case(StrictCompiler *compiler, Job *job) {
  enum { NEXT, AFTER };
  Image *image = compiler->image;
  uint32_t step = job->step++;
  if (step == 0) {
    job->labels[AFTER] = image_new_label(image);
    find_data(compiler, job);
    return;
  }
  if (step > 1) {
    if (job->goal.kind == GOAL_SLOT && job->free != job->target)
      EMIT(image, STRICT_MOVE, job->target, job->free);
    if (!goal_is_tail(job->goal))
      emit_jump(image, STRICT_JUMP, job->labels[AFTER]);
    image_place_label(image, job->labels[NEXT]);
  }
  Word header = 0;
  const Node *arm = next_arm(compiler, job, step - 1, &header);
  if (arm) {
    job->labels[NEXT] = image_new_label(image);
    emit_jump(image, STRICT_UNLESS_DATA, job->labels[NEXT]);
    EMIT(image, job->data, header);
    job_begin(compiler, job, arm, job->goal, job->free);
    return;
  }
  Word site = image_site(image, job->node->source);
  EMIT(image, STRICT_NO_ARM, job->data, site);
  image_place_label(image, job->labels[AFTER]);
  job_end(compiler);
}

// The job under an arm's is that of its branch.
void step_arm(StrictCompiler *compiler, Job *job) {
  const Node *arm = job->node;
  if (job->step++) {
    job_end_scope(compiler, job);
    return;
  }
  int32_t data = job[-1].data;
  for (uint32_t i = 0; i < arm->parts; i++) {
    Variable *variable = &arm->variable[i];
    if (!variable->used) continue;
    EMIT(compiler->image, STRICT_PART, job->free, data, i);
    compiler_locate(compiler, variable, job->free++);
    link_if_chained(compiler, job, variable);
  }
  job_begin(compiler, job, arm->operands[0], job->goal, job->free);
}
