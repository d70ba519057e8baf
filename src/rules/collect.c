// Keeps a long search within its limits, and frees the terms that it has done
// with. That happens only where nothing but the stack points into the heap: no
// choice point, no table and no tree.
#include "rules/copier.h"
#include "rules/engine.h"
#include "rules/messages.h"

enum { CALLS_BETWEEN_CHECKS = 1024, LEAST_GARBAGE = 2 << 20, GROWTH = 4 };

static bool move_slots(Copier *copier, const Term **slots, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!(slots[i] = copier_copy(copier, slots[i]))) return false;
  return true;
}

static bool move_roots(Engine *engine, Copier *copier, const Node *node) {
  Landmark *landmark = &engine->landmark;
  if (landmark->judgment &&
      !move_slots(copier, landmark->inputs, landmark->judgment->given))
    return false;
  for (Frame *frame = engine->frame; node;
       frame = frame_at(engine, frame->caller)) {
    if (!move_slots(copier, frame->slots, node->target)) return false;
    node = frame->site;
  }
  return true;
}

static bool collect(Engine *engine, const Node *node) {
  Context *context = engine->context;
  indexes_clear(&engine->indexes);
  Arena fresh = {.context = context};
  Copier copier = copier_moving_to(&fresh);
  bool moved = move_roots(engine, &copier, node);
  size_t work = copier.done.count * sizeof(Term) * 2 +
                engine->frame->top * sizeof(uint64_t);
  copier_free(&copier);
  if (engine->heap == &engine->own) arena_free(&engine->own);
  else arena_rewind(engine->heap, &engine->entered);
  engine->own = fresh;
  engine->heap = &engine->own;
  engine->trail.count = 0;
  engine->collect_at = context->memory_used + LEAST_GARBAGE + GROWTH * work;
  return moved;
}

static bool can_collect(const Engine *engine) {
  return !engine->tree && !engine->choices.count && !engine->table.count;
}

bool search_out_of_steps(Context *context, uint64_t limit) {
  fail(context, STATUS_LIMIT, NO_SPAN, ERROR_STEP_LIMIT,
       (unsigned long long)limit);
  return hint(context, HINT_STEP_LIMIT);
}

bool engine_check(Engine *engine, const Node *node) {
  Context *context = engine->context;
  uint64_t limit = engine->query->max_steps;
  if (limit && engine->calls >= limit)
    return search_out_of_steps(context, limit);
  engine->next_check =
      engine->calls + (context->collect_always ? 1 : CALLS_BETWEEN_CHECKS);
  if (limit && engine->next_check > limit) engine->next_check = limit;
  if (!engine->collect_at)
    engine->collect_at = context->memory_used + LEAST_GARBAGE;
  bool due =
      context->collect_always || context->memory_used > engine->collect_at;
  return (!engine->calls || context_poll(context)) &&
         (!due || !can_collect(engine) || collect(engine, node));
}
