// What the lazy machine does when a value reaches an operator's frame. The
// other operands lie just under the frame's base, the second on top.
#include "machine/lazy.h"

static void pop_frame(Lazy *lazy, size_t operands) {
  lazy->top -= operands;
  lazy->base = lazy->stack + lazy->frame->base;
  lazy->frame--;
}

// `first` is the first operand. The others are on the stack.
static bool get_stuck(Lazy *lazy, const Term *term, Ref first) {
  Word site = lazy->frame->target >> SITE_SHIFT;
  lazy->self = heap_new(&lazy->heap, header_for(OBJECT_STUCK, term->arity));
  Word *stuck = heap_object(&lazy->heap, lazy->self);
  stuck[1] = first;
  for (size_t i = 1; i < term->arity; i++) stuck[1 + i] = *(lazy->top - i);
  stuck[1 + term->arity] = site;
  pop_frame(lazy, term->arity - 1U);
  return true;
}

static bool is_boolean(Ref ref) { return ref == TRUE_REF || ref == FALSE_REF; }

static bool reject(Lazy *lazy, const Term *term, size_t index) {
  if (!lazy->weak) return get_stuck(lazy, term, lazy->self);
  return fail_operand(lazy->image.context, term, index,
                      heap_operand(&lazy->heap, lazy->self));
}

static bool choose_branch(Lazy *lazy, const Term *term) {
  if (!is_boolean(lazy->self)) return reject(lazy, term, 0);
  lazy->self = lazy->top[lazy->self == TRUE_REF ? -1 : -2];
  pop_frame(lazy, 2);
  return true;
}

static const Term *term_of(const Lazy *lazy, Word target) {
  return lazy->image.sites.items[target >> SITE_SHIFT];
}

static bool frame_checks_boolean(const Lazy *lazy) {
  Word target = lazy->frame->target;
  if (target == FLOOR || !(target & OPERATOR_FRAME)) return false;
  Op op = term_of(lazy, target)->op;
  return target & SECOND_OPERAND && (op == OP_AND || op == OP_OR);
}

// A program checks that the right operand is a Boolean. One frame serves for a
// whole run of them, so that a call there is still a tail call.
static bool connect(Lazy *lazy, const Term *term, bool second) {
  if (!is_boolean(lazy->self)) return reject(lazy, term, second);
  Word target = lazy->frame->target;
  bool decided = second || (lazy->self == TRUE_REF) == (term->op == OP_OR);
  if (!decided) lazy->self = lazy->top[-1];
  pop_frame(lazy, !second);
  if (decided || !lazy->weak) return true;
  if (lazy->top > lazy->base || !frame_checks_boolean(lazy)) {
    *++lazy->frame = (Frame){0, (Word)(lazy->base - lazy->stack)};
    lazy->base = lazy->top;
  }
  lazy->frame->target = target | SECOND_OPERAND;
  return true;
}

static void swap_operands(Lazy *lazy) {
  Ref other = lazy->top[-1];
  lazy->top[-1] = lazy->self;
  lazy->self = other;
}

static bool compute(Lazy *lazy, const Term *term) {
  Heap *heap = &lazy->heap;
  Context *context = lazy->image.context;
  Operand operands[2] = {heap_operand(heap, lazy->self)};
  if (term->arity > 1) operands[1] = heap_operand(heap, lazy->top[-1]);
  Constant result;
  PrimitiveOutcome outcome = apply_operator(context, term, operands, &result);
  if (outcome == PRIMITIVE_MISMATCH)
    return lazy->weak ? fail_operands(context, term, operands)
                      : get_stuck(lazy, term, lazy->self);
  if (outcome != PRIMITIVE_DONE) return false;
  pop_frame(lazy, term->arity - 1U);
  lazy->self = heap_adopt(heap, result);
  if (!heap_room(heap)) lazy->fuel = 0;
  return lazy->self;
}

static bool resume_binary(Lazy *lazy, const Term *term, bool second) {
  if (!second && !lazy->weak &&
      heap_kind(&lazy->heap, lazy->self) != OBJECT_CONSTANT)
    return get_stuck(lazy, term, lazy->self);
  swap_operands(lazy);
  lazy->frame->target |= SECOND_OPERAND;
  return !second || compute(lazy, term);
}

bool lazy_resume_operator(Lazy *lazy) {
  if (!lazy_spend(lazy, 2 + MOST_OPERANDS)) return false;
  lazy_unsettle_frame(lazy, lazy->frame);
  const Term *term = term_of(lazy, lazy->frame->target);
  bool second = lazy->frame->target & SECOND_OPERAND;
  if (term->op == OP_IF) return choose_branch(lazy, term);
  if (term->op == OP_AND || term->op == OP_OR)
    return connect(lazy, term, second);
  return term->arity == 1 ? compute(lazy, term)
                          : resume_binary(lazy, term, second);
}
