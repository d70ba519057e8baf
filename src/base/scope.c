#include "base/scope.h"

bool scope_bind(Scope *scope, const Symbol *name, const void *value) {
  ScopeEntry entry = {name, scope_find(scope, name)};
  return VECTOR_RESERVE(scope->context, &scope->entries, 1) &&
         map_put(scope->context, &scope->values, name, value) &&
         VECTOR_PUSH(scope->context, &scope->entries, entry);
}

void scope_leave(Scope *scope, size_t depth) {
  while (scope->entries.count > depth) {
    ScopeEntry entry = VECTOR_POP(&scope->entries);
    map_put(scope->context, &scope->values, entry.name, entry.hidden);
  }
}

void scope_free(Scope *scope) {
  map_free(scope->context, &scope->values);
  VECTOR_FREE(scope->context, &scope->entries);
}
