// The lazy machine's memory: its stacks, its roots and its fuel.
#include "machine/lazy.h"

#include "base/memory.h"
#include "machine/lazy_code.h"

// The most fuel at a time, and so the free room that the stacks keep. A machine
// starts with little, since most items are small.
enum { FIRST_FUEL = 1 << 9, MOST_FUEL = 1 << 15, MOST_EXPRESSIONS = 2 };

static Frame *frames_of(const Lazy *lazy) {
  return (Frame *)lazy->frame_space.bytes;
}

static size_t static_count(const Lazy *lazy) {
  return lazy->image.program.statics.count;
}

static void trace(void *owner, Collector *collector) {
  Lazy *lazy = owner;
  // The statics are old once they have been through a collection.
  if (collector->major || lazy->heap.collections == 1)
    collector_keep_refs(collector, lazy->slots - static_count(lazy),
                        static_count(lazy));
  if (collector->major) lazy->settled_arguments = lazy->settled_frames = 0;
  collector_keep_refs(collector, &lazy->self, 1);
  collector_keep_refs(collector, lazy->held.items, lazy->held.count);
  for (size_t i = 0; i < lazy->comparands.count; i++) {
    collector_keep_values(collector, &lazy->comparands.items[i].left, 1);
    collector_keep_values(collector, &lazy->comparands.items[i].right, 1);
  }
  Ref *unsettled = lazy->stack + lazy->settled_arguments;
  collector_keep_refs(collector, unsettled, (size_t)(lazy->top - unsettled));
  Frame *frame = frames_of(lazy) + lazy->settled_frames;
  for (; frame <= lazy->frame; frame++, collector->roots += sizeof *frame)
    if (!(frame->target & OPERATOR_FRAME))
      frame->target = collector_keep(collector, frame->target);
  lazy->settled_arguments = (size_t)(lazy->base - lazy->stack);
  lazy->settled_frames = (size_t)(lazy->frame + 1 - frames_of(lazy));
}

// Gives each stack room for `words` more.
static bool grow_stacks(Lazy *lazy, size_t words) {
  Context *context = lazy->image.context;
  size_t base = (size_t)(lazy->base - lazy->stack);
  size_t top = (size_t)(lazy->top - lazy->stack);
  size_t frame = (size_t)(lazy->frame - frames_of(lazy));
  if (top + words >= UINT32_MAX) return memory_exhausted(context);
  size_t size = (top + words) * sizeof(Ref);
  bool grown =
      region_reserve(context, &lazy->stack_space, size) &&
      (!lazy->weak || region_reserve(context, &lazy->blame_space, size)) &&
      region_reserve(context, &lazy->frame_space,
                     (frame + 1) * sizeof(Frame) + words * sizeof(Word));
  lazy->stack = (Ref *)lazy->stack_space.bytes;
  lazy->base = lazy->stack + base;
  lazy->top = lazy->stack + top;
  lazy->frame = frames_of(lazy) + frame;
  return grown;
}

bool lazy_refuel(Lazy *lazy, size_t words) {
  Context *context = lazy->image.context;
  Heap *heap = &lazy->heap;
  lazy->gave_up = lazy->most_work && lazy->work > lazy->most_work;
  if (lazy->gave_up || failed(context) || !context_poll(context)) return false;
  size_t rescanned =
      (lazy_argument_count(lazy) + lazy->held.count) * sizeof(Ref) +
      lazy->comparands.count * sizeof(ValuePair);
  bool full = heap_room(heap) < size_max(words, FIRST_FUEL);
  if ((full || context->collect_always) &&
      !heap_collect(heap, words, rescanned))
    return false;
  size_t usual = size_min(size_max(lazy->work, FIRST_FUEL), MOST_FUEL);
  size_t fuel = context->collect_always
                    ? words
                    : size_max(words, size_min(usual, heap_room(heap)));
  lazy->fuel = (int64_t)fuel;
  lazy->work += fuel;
  return grow_stacks(lazy, fuel);
}

static bool load(Lazy *lazy) {
  Context *context = lazy->image.context;
  size_t statics = static_count(lazy);
  if (!heap_open(&lazy->heap, &lazy->image, trace, lazy) ||
      !region_resize(context, &lazy->slot_space,
                     (statics + lazy->image.most_slots + 1) * sizeof(Ref)) ||
      !region_resize(context, &lazy->stack_space, FIRST_FUEL * sizeof(Ref)) ||
      !region_resize(context, &lazy->frame_space, sizeof(Frame)))
    return false;
  lazy->slots = (Ref *)lazy->slot_space.bytes + statics;
  lazy->slots[0] = 0;
  for (size_t i = 1; i <= statics; i++)
    *(lazy->slots - i) = heap_static(&lazy->heap, &lazy->image, i);
  lazy->stack = lazy->base = lazy->top = (Ref *)lazy->stack_space.bytes;
  lazy->frame = frames_of(lazy);
  *lazy->frame = (Frame){FLOOR, 0};
  return true;
}

bool lazy_open(Lazy *lazy, const Machine *machine, Strategy strategy,
               const Expression *expressions, size_t count) {
  *lazy = (Lazy){.weak = strategy != STRATEGY_NORMAL};
  Unit *roots[MOST_EXPRESSIONS];
  if (!image_open(&lazy->image, machine, strategy, expressions, count, roots))
    return false;
  // Nothing else refers to a root, and an update would keep all of its value.
  for (size_t i = 0; i < count; i++) roots[i]->shared = false;
  if (!lazy_compile(&lazy->image) || !load(lazy)) return false;
  while (count-- > 0)
    *lazy->top++ = *(lazy->slots - roots[count]->static_index);
  return true;
}

void lazy_close(Lazy *lazy) {
  Context *context = lazy->image.context;
  heap_close(&lazy->heap);
  region_free(context, &lazy->stack_space);
  region_free(context, &lazy->frame_space);
  region_free(context, &lazy->slot_space);
  region_free(context, &lazy->blame_space);
  VECTOR_FREE(context, &lazy->held);
  VECTOR_FREE(context, &lazy->comparands);
  image_free(&lazy->image);
}

void lazy_unsettle_frame(Lazy *lazy, const Frame *frame) {
  lazy->settled_frames =
      size_min(lazy->settled_frames, (size_t)(frame - frames_of(lazy)));
  lazy_unsettle(lazy, lazy->stack + frame->base);
}

// A failure here stops the machine when it next refuels, before it collects.
void lazy_remember(Lazy *lazy, Ref thunk) {
  (void)VECTOR_PUSH(lazy->image.context, &lazy->heap.remembered, thunk);
}

bool lazy_fail_application(Lazy *lazy) {
  const Word *sites = (const Word *)lazy->blame_space.bytes;
  Word site = sites[lazy->top - 1 - lazy->stack];
  return fail_not_a_function(lazy->image.context, lazy->image.sites.items[site],
                             heap_operand(&lazy->heap, lazy->self));
}
