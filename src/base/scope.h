// Names bound to pointers, in nested scopes. Every operation takes constant
// time, however deep the nesting.
#ifndef ROSSER_BASE_SCOPE_H
#define ROSSER_BASE_SCOPE_H

#include "base/map.h"
#include "base/symbol.h"
#include "base/vector.h"

typedef struct {
  const Symbol *name;
  void *hidden;
} ScopeEntry;

// Start one as `{.context = context}`.
typedef struct {
  Context *context;
  Map values;
  VECTOR(ScopeEntry) entries; // Innermost last.
} Scope;

// A NULL value hides the outer binding.
bool scope_bind(Scope *scope, const Symbol *name, const void *value);

static inline void *scope_find(const Scope *scope, const Symbol *name) {
  return map_get(&scope->values, name);
}

static inline size_t scope_depth(const Scope *scope) {
  return scope->entries.count;
}

// Undoes bindings until `depth` are left.
void scope_leave(Scope *scope, size_t depth);

void scope_free(Scope *scope);

#endif
