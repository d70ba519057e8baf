// The references that a trace holds: in registers, and as virtual objects.
#include "machine/native/trace.h"

static const Register POOL[] = {RCX, RDX, RSI, RDI, R8, R9, R10, R11};

// The items that some can reach through virtual objects.
typedef struct {
  bool has[MOST_ITEMS];
  ItemIndex items[MOST_ITEMS];
  size_t count;
} Reach;

static void reach_add(Reach *reach, ItemIndex item) {
  if (!reach->has[item]) reach->items[reach->count++] = item;
  reach->has[item] = true;
}

// A fresh object's parts count only while the trace may still read them.
static void reach_close(Reach *reach, const Trace *trace, bool through_fresh) {
  for (size_t i = 0; i < reach->count; i++) {
    const Item *item = &trace->items[reach->items[i]];
    if (item->kind == ITEM_FRESH && !through_fresh) continue;
    for (size_t part = 0; part < item->part_count; part++)
      reach_add(reach, trace->parts[item->first_part + part]);
  }
}

static Place spill_place(ItemIndex item) {
  return at_offset(RSP, (int64_t)(item * sizeof(Ref)));
}

static void release(Trace *trace, Item *item) {
  trace->busy &= (uint16_t) ~(1U << item->reg);
  item->reg = NO_REGISTER;
}

static void release_dead(Translator *t) {
  Trace *trace = &t->trace;
  Reach live = {0};
  reach_add(&live, trace->self);
  for (size_t i = 0; i < trace->pending_count; i++)
    reach_add(&live, trace->pending[i].item);
  for (size_t i = 0; i < t->slot_count; i++) reach_add(&live, t->slots[i]);
  reach_close(&live, trace, true);
  for (size_t i = 0; i < trace->item_count; i++)
    if (!live.has[i] && trace->items[i].reg != NO_REGISTER)
      release(trace, &trace->items[i]);
}

static void spill_oldest(Translator *t) {
  Trace *trace = &t->trace;
  ItemIndex index = 0;
  while (trace->items[index].reg == NO_REGISTER || index == trace->self)
    index++;
  Item *item = &trace->items[index];
  if (!item->spilled)
    x64(&t->assembler, X_STORE, item->reg, spill_place(index));
  item->spilled = true;
  release(trace, item);
}

static Register idle_register(const Trace *trace) {
  for (size_t i = 0; i < COUNT_OF(POOL); i++)
    if (!(trace->busy >> POOL[i] & 1)) return POOL[i];
  return NO_REGISTER;
}

// It never takes that of `self`.
static Register take_register(Translator *t) {
  if (idle_register(&t->trace) == NO_REGISTER) release_dead(t);
  if (idle_register(&t->trace) == NO_REGISTER) spill_oldest(t);
  Register reg = idle_register(&t->trace);
  t->trace.busy |= (uint16_t)(1U << reg);
  return reg;
}

static ItemIndex add_item(Trace *trace, Item item) {
  trace->items[trace->item_count] = item;
  return (ItemIndex)trace->item_count++;
}

ItemIndex item_held(Translator *t, Register reg, Word header) {
  t->trace.busy |= (uint16_t)(1U << reg);
  return add_item(&t->trace,
                  (Item){header, .kind = ITEM_HELD, .reg = (uint8_t)reg});
}

ItemIndex item_load(Translator *t, Place place) {
  Register reg = take_register(t);
  x64(&t->assembler, X_LOAD, reg, place);
  return item_held(t, reg, 0);
}

ItemIndex item_static(Translator *t, size_t index) {
  const Heap *heap = &t->lazy->heap;
  Ref ref = *(t->lazy->slots - index);
  if (ref < heap->young_start)
    return add_item(&t->trace, (Item){heap_object(heap, ref)[0], ref,
                                      .kind = ITEM_FIXED, .reg = NO_REGISTER});
  x64(&t->assembler, X_LOAD | WIDE, RAX, LAZY_FIELD(slots));
  return item_load(t, at_offset(RAX, -(int64_t)(index * sizeof(Ref))));
}

ItemIndex item_virtual(Translator *t, Word header, const ItemIndex *parts,
                       size_t count) {
  Trace *trace = &t->trace;
  Item item = {
      header,       0,          (uint16_t)trace->part_count, (uint8_t)count,
      ITEM_VIRTUAL, NO_REGISTER};
  for (size_t i = 0; i < count; i++)
    trace->parts[trace->part_count++] = parts[i];
  return add_item(trace, item);
}

Register item_register(Translator *t, ItemIndex index) {
  Item *item = &t->trace.items[index];
  if (item->reg == NO_REGISTER) {
    item->reg = (uint8_t)take_register(t);
    x64(&t->assembler, X_LOAD, item->reg, spill_place(index));
  }
  return item->reg;
}

Place item_word(Translator *t, ItemIndex index, size_t word) {
  const Item *item = &t->trace.items[index];
  if (item->kind == ITEM_FRESH)
    return field_at(NEXT, (int64_t)(item->number + word));
  return field_at(item_register(t, index), (int64_t)word);
}

ItemIndex item_field(Translator *t, ItemIndex object, size_t index) {
  const Item *item = &t->trace.items[object];
  if (item->kind != ITEM_HELD) return t->trace.parts[item->first_part + index];
  return item_load(t, item_word(t, object, 1 + index));
}

static void copy_to(Translator *t, Register reg, ItemIndex index) {
  Assembler *a = &t->assembler;
  const Item *item = &t->trace.items[index];
  if (item->kind == ITEM_FIXED) x64_load_number(a, reg, item->number);
  else if (item->kind == ITEM_FRESH)
    x64(a, X_LEA, reg, at_offset(NEXT, (int64_t)item->number * REFS_PER_WORD));
  else if (item->reg == NO_REGISTER) x64(a, X_LOAD, reg, spill_place(index));
  else if (item->reg != reg) x64(a, X_LOAD, reg, in_register(item->reg));
}

static void store(Translator *t, Place place, ItemIndex index) {
  const Item *item = &t->trace.items[index];
  Register reg = item->kind == ITEM_FRESH && !item->number ? NEXT : item->reg;
  if (item->kind == ITEM_FIXED) {
    x64_number(&t->assembler, X_SET, place, item->number);
    return;
  }
  if (reg == NO_REGISTER) copy_to(t, reg = RAX, index);
  x64(&t->assembler, X_STORE, reg, place);
}

// Makes the virtual objects among these. `reach` is left with just them.
static void make_real(Translator *t, Reach *reach) {
  Trace *trace = &t->trace;
  size_t count = 0;
  for (size_t i = 0; i < reach->count; i++) {
    Item *item = &trace->items[reach->items[i]];
    if (item->kind != ITEM_VIRTUAL) continue;
    reach->items[count++] = reach->items[i];
    item->kind = ITEM_FRESH;
    item->number = (Word)trace->made;
    trace->made += size_max(1 + (size_t)item->part_count, SMALLEST_OBJECT);
  }
  for (size_t i = 0; i < count; i++) {
    ItemIndex index = reach->items[i];
    const Item *item = &trace->items[index];
    x64_number(&t->assembler, X_SET, item_word(t, index, 0), item->header);
    for (size_t part = 0; part < item->part_count; part++)
      store(t, item_word(t, index, 1 + part), item_field(t, index, part));
  }
}

// Follows the storing of the thunk's new field.
static void finish_redirect(Translator *t, ItemIndex thunk) {
  x64_number(&t->assembler, X_SET, item_word(t, thunk, 0),
             header_for(OBJECT_INDIRECTION, 0));
  if (t->trace.items[thunk].kind == ITEM_HELD)
    emit_barrier(t, item_register(t, thunk));
  t->trace.updates++;
}

static void redirect(Translator *t, ItemIndex thunk, ItemIndex value) {
  store(t, item_word(t, thunk, 1), value);
  finish_redirect(t, thunk);
}

void item_update(Translator *t, ItemIndex thunk, ItemIndex value) {
  Trace *trace = &t->trace;
  if (trace->items[thunk].kind != ITEM_VIRTUAL) {
    Reach reach = {0};
    reach_add(&reach, value);
    reach_close(&reach, trace, false);
    make_real(t, &reach);
    t->slots[t->slot_count++] = value;
    redirect(t, thunk, value);
    t->slot_count--;
  }
  for (size_t i = 0; i < trace->part_count; i++)
    if (trace->parts[i] == thunk) trace->parts[i] = value;
  for (size_t i = 0; i < trace->pending_count; i++)
    if (trace->pending[i].item == thunk) trace->pending[i].item = value;
}

// A virtual thunk that nothing else holds needs no update, and so no frame.
static void make_survivors(Translator *t) {
  Trace *trace = &t->trace;
  Reach reach = {0};
  reach_add(&reach, trace->self);
  for (size_t i = 0; i < trace->pending_count; i++)
    if (!trace->pending[i].is_frame) reach_add(&reach, trace->pending[i].item);
  reach_close(&reach, trace, false);
  make_real(t, &reach);
  size_t kept = 0;
  for (size_t i = 0; i < trace->pending_count; i++)
    if (trace->items[trace->pending[i].item].kind != ITEM_VIRTUAL)
      trace->pending[kept++] = trace->pending[i];
  trace->pending_count = kept;
}

static void move_top(Translator *t, int64_t count) {
  if (count)
    x64_number(&t->assembler, X_ADD_N | WIDE, in_register(TOP),
               count * (int64_t)sizeof(Ref));
}

// As begin_update() in lazy/loop.c.
static void push_frame(Translator *t, ItemIndex thunk, bool may_be_tail) {
  Assembler *a = &t->assembler;
  Place header = item_word(t, thunk, 0);
  Mark done = x64_new_mark(a);
  x64(a, X_LOAD, RAX, in_register(TOP));
  x64(a, X_SUB, RAX, in_register(BASE));
  if (may_be_tail) {
    Mark push = x64_jump_ahead(a, IF_UNEQUAL);
    x64_number(a, X_TEST_N, at_offset(FRAME, 0), OPERATOR_FRAME);
    x64_jump(a, IF_UNEQUAL, push);
    x64(a, X_LOAD, RAX, at_offset(FRAME, 0));
    x64(a, X_STORE, RAX, item_word(t, thunk, 1));
    finish_redirect(t, thunk);
    x64_jump(a, JUMP_ALWAYS, done);
    x64_place_mark(a, push);
  }
  x64_number(a, X_ADD_N | WIDE, in_register(FRAME), sizeof(Frame));
  x64(a, X_STORE, RAX, at_offset(FRAME, offsetof(Frame, below)));
  store(t, at_offset(FRAME, 0), thunk);
  x64_number(a, X_SET, header, header_for(OBJECT_BLACKHOLE, 0));
  x64(a, X_LOAD | WIDE, BASE, in_register(TOP));
  x64_place_mark(a, done);
}

static void push_pending(Translator *t) {
  Trace *trace = &t->trace;
  int64_t top = -(int64_t)trace->taken;
  const Pending *frame = NULL; // The last, if no argument has come since.
  for (size_t i = 0; i < trace->pending_count; i++) {
    const Pending *entry = &trace->pending[i];
    if (!entry->is_frame) {
      store(t, at_offset(TOP, top++ * (int64_t)sizeof(Ref)), entry->item);
      frame = NULL;
    } else if (frame) {
      redirect(t, entry->item, frame->item);
    } else {
      move_top(t, top);
      top = 0;
      push_frame(t, entry->item, i == 0);
      frame = entry;
    }
  }
  move_top(t, top);
}

void trace_settle(Translator *t) {
  Assembler *a = &t->assembler;
  Trace *trace = &t->trace;
  make_survivors(t);
  size_t pushed = trace->pending_count + trace->updates;
  for (size_t i = 0; i < trace->pending_count; i++)
    pushed += trace->pending[i].is_frame;
  push_pending(t);
  copy_to(t, SELF, trace->self);
  if (trace->made)
    x64_number(a, X_ADD_N, in_register(NEXT),
               (int64_t)trace->made * REFS_PER_WORD);
  if (!trace->steps && !pushed) return;
  // Steps count too, as a measure of time.
  size_t cost = size_max(size_max(trace->made, pushed), trace->steps);
  x64_number(a, X_SUB_N | WIDE, LAZY_FIELD(fuel), (int64_t)cost);
  x64_jump(a, IF_LESS, t->routines.refuel);
}
