#include "syntax/term.h"

const Term ABSENT = {.op = OP_ABSENT};

static NameBits bound_bits(const Term *const *children, unsigned binders) {
  NameBits bits = 0;
  for (size_t i = 0; binders >> i; i++)
    if (binders >> i & 1) bits |= children[i]->free;
  return bits & ~SHARED_NAME_BIT;
}

const Term *term_new(Arena *arena, Op op, Span span,
                     const Term *const *children) {
  const Operator *info = &OPERATORS[op];
  Term *term = term_blank(arena, op, info->arity);
  if (!term) return NULL;
  NameBits free = keyword_bit(info->keyword);
  // Binders come before the children that they bind.
  for (size_t i = 0; i < info->arity; i++) {
    if (!children[i]) return NULL;
    term->slots[i].child = children[i];
    const Child *child = &info->children[i];
    if (child->sort != SORT_BINDER)
      free |= children[i]->free & ~bound_bits(children, child->binders);
  }
  term->span = span;
  term->free = free;
  return term;
}

const Term *term_with_children(Arena *arena, const Term *term,
                               const Term *const *children) {
  for (size_t i = 0; i < term->arity; i++)
    if (children[i] != term_child(term, i))
      return term_new(arena, term->op, term->span, children);
  return term;
}

const Term *term_named(Arena *arena, Op op, Span span, const Symbol *name) {
  Term *term = name ? term_blank(arena, op, 1) : NULL;
  if (!term) return NULL;
  term->span = span;
  term->free = op == OP_VARIABLE ? symbol_bit(arena->context, name) : 0;
  term->slots[0].name = name;
  return term;
}

const Term *term_constant(Arena *arena, Op op, Span span, Constant constant) {
  Term *term =
      constant_copy(arena, &constant) ? term_blank(arena, op, 1) : NULL;
  if (!term) return NULL;
  term->span = span;
  term->constant_kind = constant.kind;
  term->slots[0].payload = constant.as;
  term->free = keyword_bit(term_keyword(term));
  return term;
}

bool term_same_node(const Term *a, const Term *b) {
  if (a->op != b->op) return false;
  switch (term_operator(a)->leaf) {
  case LEAF_NAME: return term_name(a) == term_name(b);
  case LEAF_CONSTANT: return constant_identical(term_value(a), term_value(b));
  default: return true;
  }
}
