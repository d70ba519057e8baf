// Two walks, each in linear time. The first marks every binder that stands
// between an occurrence and its meaning. The second renames those.
#include "machine/naming.h"

#include "base/map.h"
#include "syntax/walk.h"

enum { SLOT_NAME, SLOT_USES, SLOT_OUTER, SLOT_ORIGINAL, BINDER_SLOTS };

// The new names for one old name. Nested binders take successive ones.
typedef struct Variant {
  const Symbol *name;
  size_t number;
  struct Variant *previous, *next;
} Variant;

typedef struct {
  Arena *arena;
  Context *context;
  Map innermost; // From a name to the binder in scope that keeps it.
  Map taken;     // Every name in the term.
  Map variants;  // From an old name to the last new one that is in scope.
  bool renaming;
} Naming;

Term *binder_new(Arena *arena, const Symbol *name) {
  Term *binder = term_blank(arena, OP_VARIABLE, BINDER_SLOTS);
  if (!binder) return NULL;
  binder->slots[SLOT_NAME].name = name;
  binder->slots[SLOT_USES].payload.integer = 0;
  binder->slots[SLOT_ORIGINAL].name = NULL;
  return binder;
}

void binder_count_use(Term *binder) {
  binder->slots[SLOT_USES].payload.integer++;
}

bool binder_is_used_once(const Term *binder) {
  return binder->slots[SLOT_USES].payload.integer == 1;
}

static void note_occurrence(Naming *state, const Symbol *name,
                            const Term *node) {
  Term *binder = map_get(&state->innermost, name);
  if (binder == node) return;
  for (; binder && binder != node;
       binder = (Term *)binder->slots[SLOT_OUTER].child) {
    binder->slots[SLOT_ORIGINAL].name = name;
    state->renaming = true;
  }
  map_put(state->context, &state->innermost, name, binder);
}

static void mark(Naming *state, Visit visit) {
  Term *node = (Term *)visit.term;
  Keyword keyword = term_keyword(node);
  if (keyword)
    note_occurrence(state, symbol_for_keyword(state->context, keyword), node);
  if (node->op != OP_VARIABLE) return;
  const Symbol *name = term_name(node);
  map_put(state->context, &state->taken, name, name);
  if (visit.kind == VISIT_NODE) {
    if (!map_get(&state->innermost, name)) return;
    note_occurrence(state, name, node);
  } else if (visit.kind == VISIT_BIND) {
    node->slots[SLOT_OUTER].child = map_get(&state->innermost, name);
    map_put(state->context, &state->innermost, name, node);
  } else if (!node->slots[SLOT_ORIGINAL].name) {
    map_put(state->context, &state->innermost, name,
            node->slots[SLOT_OUTER].child);
  }
}

static Variant *next_variant(Naming *state, const Symbol *old, Variant *last) {
  for (size_t number = last->number + 1; !last->next; number++) {
    const Symbol *name = symbol_variant(state->context, old, number);
    if (!name) return NULL;
    if (map_get(&state->taken, name)) continue;
    last->next = ARENA_NEW(state->arena, Variant, name, number, last);
    if (!last->next || !map_put(state->context, &state->taken, name, name))
      return NULL;
  }
  return last->next;
}

static void rename_marked(Naming *state, Visit visit) {
  if (visit.kind == VISIT_NODE) return;
  Term *binder = (Term *)visit.term;
  const Symbol *old = binder->slots[SLOT_ORIGINAL].name;
  if (!old) return;
  Variant *last = map_get(&state->variants, old);
  if (!last) last = ARENA_NEW(state->arena, Variant, old);
  if (!last) return;
  last = visit.kind == VISIT_BIND ? next_variant(state, old, last)
                                  : last->previous;
  if (last && visit.kind == VISIT_BIND)
    binder->slots[SLOT_NAME].name = last->name;
  map_put(state->context, &state->variants, old, last);
}

bool name_binders(Arena *arena, const Term *term) {
  Naming state = {arena, arena->context};
  Walk walk = walk_start(state.context, term);
  while (walk_next(&walk)) mark(&state, walk.visit);
  if (walk_end(&walk) && state.renaming) {
    walk = walk_start(state.context, term);
    while (walk_next(&walk)) rename_marked(&state, walk.visit);
    walk_end(&walk);
  }
  map_free(state.context, &state.innermost);
  map_free(state.context, &state.taken);
  map_free(state.context, &state.variants);
  return !failed(state.context);
}
