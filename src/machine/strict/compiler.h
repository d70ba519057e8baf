// What the parts of the strict machine's compiler share.
//
// Slots are used as a stack: a node is compiled into a target, and may use any
// slot from there up. A job compiles one node, a step at a time, and between
// steps waits for the jobs of its operands.
#ifndef ROSSER_MACHINE_STRICT_COMPILER_H
#define ROSSER_MACHINE_STRICT_COMPILER_H

#include "machine/strict/code.h"

// What becomes of a node's value.
typedef enum {
  GOAL_SLOT,
  GOAL_VARIABLE, // It is assigned.
  GOAL_EFFECT,   // It is a statement.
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
  int32_t slot; // Of the variable.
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
  int32_t data;     // The slot of what a branch takes apart.
  const Node *arms; // Of a variant's case: those that are left.
  Chain chain;
  size_t assigned; // The compiler's count, when the job began.
} Job;

typedef struct {
  Image *image;
  const Constructor *fix; // If a parameter may stand for a `fix f`.
  Unit *unit;
  int32_t most_slots;
  VECTOR(Job) jobs;
  VECTOR(Variable *) assigned; // IMP variables that are surely set by now.
} StrictCompiler;

#define TO_SLOT ((Goal){GOAL_SLOT})

static inline int32_t goal_slot(const Job *job) {
  return job->goal.kind == GOAL_VARIABLE ? job->goal.slot : job->target;
}

void compiler_note_slot(StrictCompiler *compiler, int32_t slot);

// The job moves, so this must be the last thing that a step does.
void job_begin(StrictCompiler *compiler, const Job *job, const Node *node,
               Goal goal, int32_t target);

void job_end(StrictCompiler *compiler);

// Ends the job, whose value is in `slot`.
void job_deliver(StrictCompiler *compiler, const Job *job, int32_t slot);

// Ends a job whose body was compiled above its variables.
void job_end_scope(StrictCompiler *compiler, const Job *job);

bool goal_is_jump(Goal goal);
bool goal_is_tail(Goal goal);
void emit_jump(Image *image, StrictInstruction instruction, Word label);
void compiler_locate(StrictCompiler *compiler, Variable *variable,
                     int32_t slot);

// The slot that holds the node's value already, or 0.
int32_t ready_slot(const StrictCompiler *compiler, const Node *node);

void link_if_chained(StrictCompiler *compiler, Job *job, Variable *variable);

// Whether the node is an integer that fits in an instruction, as a Value.
bool is_small_literal(const Node *node, int64_t *value);

void step_atom(StrictCompiler *compiler, const Job *job);

// Each variable takes two steps: its value, and then its binding.
void step_let(StrictCompiler *compiler, Job *job);

int32_t operand_slot(const StrictCompiler *compiler, const Job *job,
                     size_t index);
void step_call(StrictCompiler *compiler, Job *job);
void step_if(StrictCompiler *compiler, Job *job);
void step_statement(StrictCompiler *compiler, Job *job);
void step_primitive(StrictCompiler *compiler, Job *job);
// Makes an object whose fields are the node's operands.
void step_object(StrictCompiler *compiler, Job *job, Word header);
void step_select(StrictCompiler *compiler, Job *job);
void step_case(StrictCompiler *compiler, Job *job);
void step_arm(StrictCompiler *compiler, Job *job);

static inline bool may_be_fix(const StrictCompiler *compiler,
                              const Node *node) {
  return compiler->fix && node->kind == NODE_VARIABLE &&
         node->variable->is_parameter;
}

// Like job_deliver(), but first unrolls the value if it is a `fix f`.
void job_deliver_unrolled(StrictCompiler *compiler, const Job *job,
                          int32_t slot);

#endif
