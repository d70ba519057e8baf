// Extends a trace, one entering at a time, as lazy/loop.c would run it. Each
// step returns false once it has ended the trace.
#include "machine/native/trace.h"

#include "machine/lazy/code.h"

// A trace ends after the first many steps if that makes no closure real, and
// after the second anyway.
enum { USUAL_STEPS = 24, MOST_STEPS = 48 };

// What a step may add that runs no unit.
enum { STEP_SIZE = MOST_PARAMETERS + 4 };

// A bound on what running a unit adds to a trace.
typedef struct {
  size_t items, parts, pending;
} Growth;

static bool is_make(Word instruction) {
  return instruction >= LAZY_MAKE_0 && instruction <= LAZY_MAKE;
}

static bool is_enter(Word instruction) {
  return instruction >= LAZY_ENTER_0 && instruction <= LAZY_ENTER_7;
}

static size_t field_count(const Word *code, Word header) {
  return layout_traced(code[header - 1]);
}

static size_t count_statics(const Word *operands, size_t count) {
  size_t statics = 0;
  for (size_t i = 0; i < count; i++) statics += (int32_t)operands[i] < 0;
  return statics;
}

// A unit with an operator or a chain is too large for any trace.
static Growth growth_of(const Word *code, Word header) {
  Growth growth = {field_count(code, header) + 1};
  for (const Word *pc = code + header + START_WORDS;
       growth.items < MOST_ITEMS;) {
    if (*pc == LAZY_SELF) {
      pc += 2;
    } else if (is_make(*pc)) {
      size_t count = field_count(code, pc[2]);
      growth.items += 1 + count_statics(pc + 3, count);
      growth.parts += count;
      pc += 3 + count;
    } else if (*pc == LAZY_PUSH || is_enter(*pc)) {
      size_t count = *pc == LAZY_PUSH ? pc[1] : *pc - LAZY_ENTER_0;
      growth.items += count_statics(pc + 2, count);
      growth.pending += count;
      if (*pc != LAZY_PUSH) return growth;
      pc += 2 + count;
    } else {
      break;
    }
  }
  return (Growth){MOST_ITEMS};
}

static bool has_room(const Trace *trace, Growth growth) {
  return trace->item_count + growth.items + STEP_SIZE <= MOST_ITEMS &&
         trace->part_count + growth.parts + STEP_SIZE <= MOST_PARTS &&
         trace->pending_count + growth.pending + STEP_SIZE <= MOST_PENDING;
}

bool can_translate(const Word *code, Word header) {
  static const Trace root = {.item_count = 1};
  return has_room(&root, growth_of(code, header));
}

static bool end_at(Translator *t, Mark mark) {
  trace_settle(t);
  x64_jump(&t->assembler, JUMP_ALWAYS, mark);
  return false;
}

static bool end_by_entering(Translator *t) {
  Word header = t->trace.items[t->trace.self].header;
  uintptr_t root = header ? (uintptr_t)map_get_number(&t->roots, header) : 0;
  if (root) return end_at(t, (Mark)(root - 1));
  trace_settle(t);
  emit_dispatch(t);
  return false;
}

static bool end_by_lacking(Translator *t, size_t wanted) {
  trace_settle(t);
  x64_load_number(&t->assembler, RDX, wanted * sizeof(Ref));
  x64_jump(&t->assembler, JUMP_ALWAYS, t->routines.lack);
  return false;
}

// Those above the top virtual frame.
static size_t count_arguments(const Trace *trace) {
  size_t count = 0;
  while (count < trace->pending_count &&
         !trace->pending[trace->pending_count - 1 - count].is_frame)
    count++;
  return count;
}

static void push(Trace *trace, ItemIndex item, bool is_frame) {
  trace->pending[trace->pending_count++] = (Pending){item, is_frame};
}

// Gives the top virtual frame `self` with its `count` arguments, which stay.
static bool update(Translator *t, ObjectKind kind, size_t count) {
  Trace *trace = &t->trace;
  Pending *frame = &trace->pending[trace->pending_count - count - 1];
  ItemIndex parts[1 + MOST_PARAMETERS] = {trace->self};
  for (size_t i = 1; i <= count; i++) parts[i] = frame[i].item;
  item_update(t, frame->item,
              count ? item_virtual(t, header_for(kind, count), parts, 1 + count)
                    : trace->self);
  memmove(frame, frame + 1, count * sizeof *frame);
  trace->pending_count--;
  return true;
}

static ItemIndex operand(Translator *t, Word slot) {
  return (int32_t)slot < 0 ? item_static(t, (size_t) - (int32_t)slot)
                           : t->slots[slot];
}

static void add_slot(Translator *t, ItemIndex item) {
  t->slots[t->slot_count++] = item;
}

// The compiler numbers a unit's slots in the order in which they are filled.
static const Word *make(Translator *t, const Word *pc) {
  size_t count = field_count(t->code, pc[2]);
  size_t slot = t->slot_count;
  for (size_t i = 0; i < count; i++) add_slot(t, operand(t, pc[3 + i]));
  t->slot_count = slot;
  add_slot(t, item_virtual(t, pc[2], t->slots + slot, count));
  return pc + 3 + count;
}

static const Word *push_operands(Translator *t, const Word *pc, size_t count) {
  for (size_t i = 0; i < count; i++)
    push(&t->trace, operand(t, pc[2 + i]), false);
  return pc + 2 + count;
}

static void load_inputs(Translator *t, Word header) {
  Trace *trace = &t->trace;
  size_t arity = t->code[header + START_ARITY];
  for (size_t i = 0; i < field_count(t->code, header); i++)
    add_slot(t, item_field(t, trace->self, i));
  for (size_t i = 0; i < arity; i++)
    add_slot(t, trace->pending[--trace->pending_count].item);
  if (arity || t->code[header] == LAZY_START_UNSHARED) return;
  Item *thunk = &trace->items[trace->self];
  thunk->header =
      thunk->kind == ITEM_HELD ? 0 : header_for(OBJECT_BLACKHOLE, 0);
  thunk->part_count = 0;
  push(trace, trace->self, true);
}

static bool run_unit(Translator *t, Word header) {
  pass_witnesses(t);
  load_inputs(t, header);
  const Word *pc = t->code + header + START_WORDS;
  if (*pc == LAZY_SELF) {
    add_slot(t, t->trace.self);
    pc += 2;
  }
  while (!is_enter(*pc))
    pc = is_make(*pc) ? make(t, pc) : push_operands(t, pc, pc[1]);
  push_operands(t, pc, *pc - LAZY_ENTER_0);
  t->trace.self = operand(t, pc[1]);
  t->slot_count = 0;
  return true;
}

static bool is_long_enough(const Translator *t) {
  const Trace *trace = &t->trace;
  bool is_real = trace->items[trace->self].kind != ITEM_VIRTUAL;
  if (trace->witness_count < t->fewest)
    return trace->steps && (is_real || trace->steps >= MOST_STEPS);
  return trace->steps >= (is_real ? USUAL_STEPS : MOST_STEPS);
}

static bool enter_unit(Translator *t, Word header) {
  Trace *trace = &t->trace;
  size_t arity = t->code[header + START_ARITY];
  size_t count = count_arguments(trace);
  if (count < arity && count < trace->pending_count)
    return update(t, OBJECT_PARTIAL, count);
  if (is_long_enough(t) || !has_room(trace, growth_of(t->code, header)))
    return end_by_entering(t);
  if (count < arity) {
    if (!guess_arguments(t, count, arity)) return end_by_lacking(t, arity);
    count = count_arguments(trace);
    if (count < arity) return update(t, OBJECT_PARTIAL, count);
  }
  return run_unit(t, header);
}

static bool enter_partial(Translator *t, Word header) {
  Trace *trace = &t->trace;
  if (trace->steps >= MOST_STEPS) return end_by_entering(t);
  if (!trace->pending_count && !guess_arguments(t, 0, 1))
    return trace->tested_enough ? end_by_lacking(t, 1) : end_by_entering(t);
  if (trace->pending_count && !count_arguments(trace))
    return update(t, OBJECT_PARTIAL, 0);
  pass_witnesses(t);
  for (size_t i = 1; i <= t->code[header + 1]; i++)
    push(trace, item_field(t, trace->self, i), false);
  trace->self = item_field(t, trace->self, 0);
  return true;
}

static bool enter_rigid(Translator *t) {
  size_t count = count_arguments(&t->trace);
  return count < t->trace.pending_count && count <= MOST_PARAMETERS
             ? update(t, OBJECT_SPINE, count)
             : end_at(t, t->routines.rigid);
}

static bool step(Translator *t) {
  Trace *trace = &t->trace;
  const Item *self = &trace->items[trace->self];
  if (!has_room(trace, (Growth){0}) || (!self->header && !guess_header(t)))
    return end_by_entering(t);
  Word kind = t->code[self->header];
  if (kind >= OBJECT_CLOSURE) return enter_unit(t, self->header);
  if (kind == OBJECT_PARTIAL) return enter_partial(t, self->header);
  return kind_is_rigid(kind) ? enter_rigid(t) : end_by_entering(t);
}

void translate_tree(Translator *t, Word header, Witness *witnesses,
                    size_t count) {
  Assembler *a = &t->assembler;
  t->trace = (Trace){(Mark)((uintptr_t)map_get_number(&t->roots, header) - 1),
                     witnesses, count};
  t->trace.self = item_held(t, SELF, header);
  a->cold = !count;
  if (count) x64_align(a);
  for (;;) {
    x64_place_mark(a, t->trace.mark);
    while (step(t)) continue;
    if (!t->branches.count) return;
    t->trace = VECTOR_POP(&t->branches);
    a->cold = !t->trace.witness_count;
  }
}
