#include "falsify/program.h"

Phrase phrase_of_child(const Term *parent, size_t child) {
  if (term_operator(parent)->children[child].sort == SORT_BINDER)
    return PHRASE_BINDER;
  switch (parent->op) {
  case OP_LET_REC:
    return child == LET_VALUE ? PHRASE_FUNCTION : PHRASE_EXPRESSION;
  case OP_SEQUENCE: return PHRASE_STATEMENT;
  case OP_BRANCH:
  case OP_WHILE: return child ? PHRASE_STATEMENT : PHRASE_EXPRESSION;
  default: return PHRASE_EXPRESSION;
  }
}

bool phrase_admits(Phrase phrase, const Term *term) {
  switch (phrase) {
  case PHRASE_STATEMENT: return term_is_statement(term);
  case PHRASE_BINDER: return term_operator(term)->leaf == LEAF_NAME;
  case PHRASE_FUNCTION: return term->op == OP_LAMBDA;
  default: return term->op == OP_ASSIGN || !term_is_statement(term);
  }
}

bool is_optional_child(const Operator *info, size_t child) {
  return info->children[child].sort == SORT_TYPE &&
         strstr(info->notation, "%(");
}

static bool fits(const Term *term, int *room) {
  if (--*room < 0) return false;
  for (size_t i = 0; i < term->arity; i++)
    if (!fits(term_child(term, i), room)) return false;
  return true;
}

bool program_is_small(const Term *term) {
  int room = LARGEST_TRIED;
  return fits(term, &room);
}

typedef struct Binding {
  const Symbol *name;
  bool first_order;
  const struct Binding *outer;
} Binding;

static bool is_usable(const Term *variable, const Binding *scope, bool called) {
  while (scope && scope->name != term_name(variable)) scope = scope->outer;
  return scope && (called || !scope->first_order);
}

static bool parts_are_valid(const Term *term, const Binding *scope, bool imp) {
  const Operator *info = term_operator(term);
  for (size_t i = 0; i < term->arity; i++) {
    const Term *child = term_child(term, i);
    Phrase phrase = phrase_of_child(term, i);
    if (!phrase_admits(phrase, child)) return false;
    if (phrase == PHRASE_BINDER) continue;
    Binding bindings[MOST_CHILDREN];
    const Binding *inner = scope;
    for (size_t j = 0; j < i; j++) {
      if (!(info->children[i].binders >> j & 1)) continue;
      bindings[j] = (Binding){term_binder(term, j),
                              term->op == OP_FUN && j == FUN_NAME, inner};
      inner = &bindings[j];
    }
    bool called = term->op == OP_APPLY && i == APPLY_FUNCTION;
    if (child->op == OP_VARIABLE ? !imp && !is_usable(child, inner, called)
                                 : !parts_are_valid(child, inner, imp))
      return false;
  }
  return true;
}

bool program_is_valid(const Term *term, bool imp) {
  return term->op != OP_VARIABLE &&
         phrase_admits(imp ? PHRASE_STATEMENT : PHRASE_EXPRESSION, term) &&
         program_is_small(term) && parts_are_valid(term, NULL, imp);
}
