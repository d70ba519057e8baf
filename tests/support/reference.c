#include "support/reference.h"

enum { MOST_WORK = 20000, MOST_DEPTH = 300, LARGEST_NUMBER = 1 << 30 };

// A let is an application of a λ. OP_LET_REC has one child, a λ, in which index
// 0 is the function itself.
struct Plain {
  Op op;
  bool boolean;
  int64_t number;     // An index, or a constant.
  const Symbol *name; // Of a free variable.
  size_t count;
  const Plain *children[3];
  Span span, child_spans[3];
};

typedef struct {
  Arena *arena;
  Strategy strategy;
  size_t work, depth;
  Reduction outcome;
} Reducer;

typedef struct Names {
  const Symbol *name;
  const struct Names *outer;
} Names;

static const Plain *keep(Reducer *r, Plain plain) {
  if (++r->work > MOST_WORK) r->outcome.verdict = REFERENCE_GAVE_UP;
  return arena_copy(r->arena, &plain, sizeof plain);
}

static bool stopped(const Reducer *r) {
  return r->outcome.verdict != REFERENCE_RESULT;
}
static bool is_binder(const Plain *p) {
  return p->op == OP_LAMBDA || p->op == OP_LET_REC;
}
static bool is_bound(const Plain *p) {
  return p->op == OP_VARIABLE && !p->name;
}

static const Plain *shift(Reducer *r, const Plain *p, int64_t by,
                          int64_t from) {
  if (stopped(r)) return p;
  Plain copy = *p;
  if (is_bound(p) && p->number >= from) copy.number += by;
  for (size_t i = 0; i < p->count; i++)
    copy.children[i] = shift(r, p->children[i], by, from + is_binder(p));
  return keep(r, copy);
}

// Puts `value` for `index`, whose binder is gone.
static const Plain *put(Reducer *r, const Plain *p, int64_t index,
                        const Plain *value) {
  if (stopped(r)) return p;
  if (is_bound(p) && p->number == index) return shift(r, value, index, 0);
  Plain copy = *p;
  if (is_bound(p) && p->number > index) copy.number--;
  for (size_t i = 0; i < p->count; i++)
    copy.children[i] = put(r, p->children[i], index + is_binder(p), value);
  return keep(r, copy);
}

static bool mentions(const Plain *p, int64_t index) {
  for (size_t i = 0; i < p->count; i++)
    if (mentions(p->children[i], index + is_binder(p))) return true;
  return is_bound(p) && p->number == index;
}

static const Plain *convert(Reducer *r, const Term *term, const Names *names);

static const Plain *abstract(Reducer *r, Op op, const Term *term, size_t binder,
                             size_t body, const Names *names) {
  Names inner = {term_binder(term, binder), names};
  const Plain *child = convert(r, term_child(term, body), &inner);
  if (op == OP_LET_REC && !mentions(child, 0)) return shift(r, child, -1, 0);
  return keep(r, (Plain){op, .count = 1, .children = {child}});
}

static const Plain *convert_let(Reducer *r, const Term *term,
                                const Names *names) {
  const Plain *body = abstract(r, OP_LAMBDA, term, 0, term->arity - 1U, names);
  const Plain *value = NULL;
  if (term->op == OP_LET)
    value = convert(r, term_child(term, LET_VALUE), names);
  else if (term->op == OP_FUN)
    value = abstract(r, OP_LAMBDA, term, FUN_PARAMETER, FUN_VALUE, names);
  else value = abstract(r, OP_LET_REC, term, LET_NAME, LET_VALUE, names);
  if (term->op == OP_LET_REC && is_bound(body->children[0]) &&
      !body->children[0]->number)
    return value;
  return keep(r, (Plain){OP_APPLY, .count = 2, .children = {body, value}});
}

static const Plain *convert(Reducer *r, const Term *term, const Names *names) {
  Plain plain = {term->op, .count = term->arity, .span = term->span};
  r->work = 0;
  if (term->op == OP_LAMBDA)
    return abstract(r, OP_LAMBDA, term, LAMBDA_NAME, LAMBDA_BODY, names);
  if (term_operator(term)->binds) return convert_let(r, term, names);
  if (term->op == OP_VARIABLE) {
    for (; names && names->name != term_name(term); names = names->outer)
      plain.number++;
    if (!names) plain = (Plain){OP_VARIABLE, .name = term_name(term)};
  } else if (term->op == OP_CONSTANT) {
    plain.boolean = term_value(term).kind == CONSTANT_BOOLEAN;
    plain.number = term_value(term).as.integer;
  }
  for (size_t i = 0; i < term->arity; i++) {
    plain.children[i] = convert(r, term_child(term, i), names);
    plain.child_spans[i] = term_child(term, i)->span;
  }
  return keep(r, plain);
}

const Plain *plain_of(Arena *arena, const Term *term) {
  return convert(&(Reducer){.arena = arena}, term, NULL);
}

static const Plain *blame(Reducer *r, const Plain *p, Span span) {
  if (!stopped(r)) r->outcome = (Reduction){REFERENCE_ERROR, NULL, span};
  return p;
}

// In a normal form, what is stuck stays.
static const Plain *stuck(Reducer *r, Plain plain, Span span) {
  const Plain *kept = keep(r, plain);
  return r->strategy == STRATEGY_NORMAL ? kept : blame(r, kept, span);
}

static bool is_constant(const Plain *p, bool boolean) {
  return p->op == OP_CONSTANT && p->boolean == boolean;
}

static int64_t calculate(Op op, int64_t a, int64_t b) {
  switch (op) {
  case OP_NOT: return !a;
  case OP_LESS: return a < b;
  case OP_AT_MOST: return a <= b;
  case OP_GREATER: return a > b;
  case OP_AT_LEAST: return a >= b;
  case OP_EQUAL: return a == b;
  case OP_UNEQUAL: return a != b;
  case OP_ADD: return a + b;
  case OP_SUBTRACT: return a - b;
  case OP_MULTIPLY: return a * b;
  case OP_DIVIDE: return a / b;
  case OP_REMAINDER: return a % b;
  default: return -a;
  }
}

static const Plain *weak(Reducer *r, const Plain *p);

static const Plain *operate(Reducer *r, Plain p) {
  bool waits =
      r->strategy == STRATEGY_NORMAL && p.children[0]->op != OP_CONSTANT;
  if (p.count == 2 && !waits) p.children[1] = weak(r, p.children[1]);
  const Plain *a = p.children[0];
  const Plain *b = p.children[p.count - 1];
  for (size_t i = 0; i < p.count; i++) {
    bool any = p.op == OP_EQUAL || p.op == OP_UNEQUAL;
    if (!is_constant(p.children[i],
                     any ? p.children[i]->boolean : p.op == OP_NOT))
      return stuck(r, p, p.child_spans[i]);
  }
  if (a->boolean != b->boolean) return stuck(r, p, p.span);
  if ((p.op == OP_DIVIDE || p.op == OP_REMAINDER) && !b->number)
    return blame(r, a, p.span);
  int64_t number = calculate(p.op, a->number, b->number);
  if (!stopped(r) && (number > LARGEST_NUMBER || number < -LARGEST_NUMBER))
    r->outcome.verdict = REFERENCE_GAVE_UP;
  return stopped(r) ? a
                    : keep(r, (Plain){OP_CONSTANT, p.op <= OP_UNEQUAL, number});
}

static const Plain *decide(Reducer *r, Plain p) {
  const Plain *test = p.children[0];
  if (!is_constant(test, true)) return stuck(r, p, p.child_spans[0]);
  if (p.op == OP_IF) return weak(r, p.children[test->number ? 1 : 2]);
  if (test->number == (p.op == OP_OR)) return test;
  const Plain *right = weak(r, p.children[1]);
  bool fine = r->strategy == STRATEGY_NORMAL || is_constant(right, true);
  return fine ? right : blame(r, right, NO_SPAN);
}

static const Plain *unrolled(Reducer *r, const Plain *p) {
  return p->op == OP_LET_REC ? put(r, p->children[0], 0, p) : p;
}

static const Plain *apply(Reducer *r, Plain p) {
  if (r->strategy == STRATEGY_BY_VALUE) p.children[1] = weak(r, p.children[1]);
  const Plain *function = unrolled(r, p.children[0]);
  if (function->op != OP_LAMBDA) return stuck(r, p, p.child_spans[0]);
  return weak(r, put(r, function->children[0], 0, p.children[1]));
}

static const Plain *weak(Reducer *r, const Plain *p) {
  if (!stopped(r) && r->depth > MOST_DEPTH)
    r->outcome.verdict = REFERENCE_GAVE_UP;
  if (stopped(r) || !p->count || is_binder(p)) return p;
  r->depth++;
  Plain node = *p;
  node.children[0] = weak(r, p->children[0]);
  if (p->op == OP_APPLY) p = apply(r, node);
  else if (p->op == OP_IF || p->op == OP_AND || p->op == OP_OR)
    p = decide(r, node);
  else p = operate(r, node);
  r->depth--;
  return p;
}

static const Plain *normal(Reducer *r, const Plain *p) {
  Plain copy = *unrolled(r, weak(r, p));
  r->depth++;
  for (size_t i = 0; i < copy.count && !stopped(r); i++)
    copy.children[i] = normal(r, copy.children[i]);
  r->depth--;
  return keep(r, copy);
}

Reduction reference_reduce(Arena *arena, const Term *term, Strategy strategy) {
  Reducer r = {arena, strategy};
  const Plain *plain = plain_of(arena, term);
  r.outcome.result =
      strategy == STRATEGY_NORMAL ? normal(&r, plain) : weak(&r, plain);
  return r.outcome;
}

const Plain *plain_eta_reduced(Arena *arena, const Plain *plain) {
  Reducer r = {.arena = arena};
  Plain copy = *plain;
  for (size_t i = 0; i < copy.count; i++)
    copy.children[i] = plain_eta_reduced(arena, copy.children[i]);
  const Plain *body = copy.children[0];
  if (copy.op == OP_LAMBDA && body->op == OP_APPLY &&
      is_bound(body->children[1]) && !body->children[1]->number &&
      !mentions(body->children[0], 0))
    return shift(&r, body->children[0], -1, 0);
  return keep(&r, copy);
}

bool plain_equal(const Plain *a, const Plain *b) {
  if (a->op != b->op || a->boolean != b->boolean || a->number != b->number ||
      a->name != b->name)
    return false;
  for (size_t i = 0; i < a->count; i++)
    if (!plain_equal(a->children[i], b->children[i])) return false;
  return true;
}

uint64_t plain_size(const Plain *plain) {
  uint64_t size = 1;
  for (size_t i = 0; i < plain->count; i++)
    size += plain_size(plain->children[i]);
  return size;
}
