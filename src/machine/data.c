#include "machine/data.h"

#include "base/suggestion.h"
#include "machine/messages.h"

enum { LINK_PART, LINK_TAIL };

static Op op_of(const Heap *heap, Value value) {
  const Constructor *constructor = heap_constructor(heap, value);
  return constructor ? constructor->op : OP_ABSENT;
}

static const Symbol *label_at(const Heap *heap, Value link) {
  return heap_constructor(heap, link)->label;
}

static Value tail_of(const Heap *heap, Value link) {
  return heap_field(heap, link, LINK_TAIL);
}

static Value find_label(const Heap *heap, Value link, const Symbol *label) {
  for (; label_at(heap, link) && context_tick(heap->context);
       link = tail_of(heap, link))
    if (label_at(heap, link) == label) return heap_field(heap, link, LINK_PART);
  return 0;
}

static Value find_position(const Heap *heap, Value link, size_t position) {
  for (; position > 1 && op_of(heap, link) == OP_TUPLE; position--) {
    if (!context_tick(heap->context)) return 0;
    link = tail_of(heap, link);
  }
  return position == 1 || position == 2 ? heap_field(heap, link, position - 1)
                                        : 0;
}

static bool is_tuple(Op op) { return op == OP_PAIR || op == OP_TUPLE; }
static bool is_record(Op op) {
  return op == OP_RECORD || op == OP_EMPTY_RECORD;
}

Value data_select(const Heap *heap, const Term *term, Value value) {
  const Construct *selector = &CONSTRUCTS[term->op];
  Op op = op_of(heap, value);
  if (term->op != OP_PROJECT)
    return op == selector->takes[0] ? heap_field(heap, value, selector->part)
                                    : 0;
  const Symbol *label = term_name(term_child(term, PROJECT_LABEL));
  if (is_record(op)) return find_label(heap, value, label);
  return is_tuple(op) ? find_position(heap, value, position_of(label)) : 0;
}

Value data_find_arm(const Heap *heap, Value arms, Value variant) {
  return op_of(heap, variant) == OP_VARIANT
             ? find_label(heap, arms, label_at(heap, variant))
             : 0;
}

static bool fail_field(const Heap *heap, const Term *label, Value link) {
  fail(heap->context, STATUS_NO, label->span, ERROR_NO_FIELD,
       term_name(label)->text);
  Suggestion suggestion = suggestion_for(term_name(label)->text);
  for (; label_at(heap, link); link = tail_of(heap, link))
    suggestion_consider(&suggestion, label_at(heap, link)->text);
  return suggestion.best &&
         hint(heap->context, HINT_DID_YOU_MEAN, suggestion.best);
}

static bool fail_component(const Heap *heap, const Term *label, Value link) {
  fail(heap->context, STATUS_NO, label->span, ERROR_NO_COMPONENT,
       term_name(label)->text);
  size_t count = 2;
  for (; op_of(heap, link) == OP_TUPLE; link = tail_of(heap, link)) count++;
  return hint(heap->context, HINT_COMPONENTS, count);
}

bool fail_data(const Heap *heap, const Term *term, Value value) {
  Op op = op_of(heap, value);
  if (term->op == OP_PROJECT && is_record(op))
    return fail_field(heap, term_child(term, PROJECT_LABEL), value);
  if (term->op == OP_PROJECT && is_tuple(op))
    return fail_component(heap, term_child(term, PROJECT_LABEL), value);
  if (term->op == OP_SWITCH && op == OP_VARIANT)
    return fail(heap->context, STATUS_NO, term_child(term, 0)->span,
                ERROR_NO_ARM, label_at(heap, value)->text);
  return fail_operand(heap->context, term, 0, heap_operand(heap, value));
}

static Likeness compare_constants(const Heap *heap, ValuePair pair) {
  Operand left = heap_operand(heap, pair.left);
  Operand right = heap_operand(heap, pair.right);
  Constant same;
  if (!left.is_constant || !right.is_constant ||
      primitive_apply(heap->context, OP_EQUAL,
                      (Constant[]){left.constant, right.constant},
                      &same) != PRIMITIVE_DONE)
    return LIKE_INCOMPARABLE;
  return same.as.integer ? LIKE_SO_FAR : LIKE_DIFFERENT;
}

static bool add_parts(const Heap *heap, ValuePair pair, size_t index,
                      ValuePairs *pending) {
  return VECTOR_PUSH(heap->context, pending,
                     (ValuePair){heap_field(heap, pair.left, index),
                                 heap_field(heap, pair.right, index)});
}

static void reverse_from(ValuePairs *pairs, size_t first) {
  for (size_t last = pairs->count; first + 1 < last; first++, last--) {
    ValuePair pair = pairs->items[first];
    pairs->items[first] = pairs->items[last - 1];
    pairs->items[last - 1] = pair;
  }
}

// Fields are paired by label, in any order.
static Likeness compare_records(const Heap *heap, ValuePair pair,
                                ValuePairs *pending) {
  Map links = {0};
  size_t first = pending->count;
  for (Value at = pair.right; label_at(heap, at); at = tail_of(heap, at))
    map_put(heap->context, &links, label_at(heap, at), (void *)(uintptr_t)at);
  for (; label_at(heap, pair.left); pair.left = tail_of(heap, pair.left)) {
    pair.right = (uintptr_t)map_get(&links, label_at(heap, pair.left));
    if (!pair.right || !add_parts(heap, pair, LINK_PART, pending)) break;
  }
  bool alike =
      !label_at(heap, pair.left) && pending->count - first == links.count;
  map_free(heap->context, &links);
  reverse_from(pending, first);
  if (failed(heap->context)) return LIKE_INCOMPARABLE;
  return alike ? LIKE_SO_FAR : LIKE_DIFFERENT;
}

Likeness data_compare(const Heap *heap, ValuePair pair, ValuePairs *pending) {
  const Constructor *left = heap_constructor(heap, pair.left);
  const Constructor *right = heap_constructor(heap, pair.right);
  if (!left || !right) return compare_constants(heap, pair);
  if (CONSTRUCTS[left->op].noun != CONSTRUCTS[right->op].noun ||
      OPERATORS[left->op].binds)
    return LIKE_INCOMPARABLE;
  if (is_record(left->op)) return compare_records(heap, pair, pending);
  if (left != right) return LIKE_DIFFERENT;
  for (size_t i = left->count - has_type_operand(left->source); i-- > 0;)
    if (!add_parts(heap, pair, i, pending)) return LIKE_INCOMPARABLE;
  return LIKE_SO_FAR;
}

bool fail_comparison(const Heap *heap, const Term *term, ValuePair pair) {
  return fail_incomparable(heap->context, term, heap_operand(heap, pair.left),
                           heap_operand(heap, pair.right));
}
