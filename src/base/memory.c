#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/messages.h"

static bool fail_limit(Context *context) {
  static const char *const units[] = {" bytes", "K", "M", "G", "T"};
  size_t amount = context->max_memory;
  size_t unit = 0;
  for (; amount % 1024 == 0 && unit + 1 < COUNT_OF(units); unit++)
    amount /= 1024;
  fail(context, STATUS_LIMIT, NO_SPAN, ERROR_MEMORY_LIMIT, amount, units[unit]);
  return hint(context, HINT_MEMORY_LIMIT);
}

bool memory_exhausted(Context *context) {
  return fail(context, STATUS_LIMIT, NO_SPAN, ERROR_OUT_OF_MEMORY);
}

size_t memory_left(const Context *context) {
  size_t limit = context->max_memory ? context->max_memory : SIZE_MAX / 2;
  return limit - size_min(limit, context->memory_used);
}

bool memory_charge(Context *context, size_t size) {
  if (context->failing_allocation && --context->failing_allocation == 0)
    return memory_exhausted(context);
  if (size > memory_left(context))
    return context->max_memory ? fail_limit(context)
                               : memory_exhausted(context);
  context->memory_used += size;
  return true;
}

void memory_refund(Context *context, size_t size) {
  context->memory_used -= size;
}

void *memory_resize(Context *context, void *block, size_t old_size,
                    size_t new_size) {
  size_t growth = new_size - size_min(old_size, new_size);
  if (!memory_charge(context, growth)) return NULL;
  void *resized = realloc(block, size_max(new_size, 1));
  if (!resized) {
    memory_refund(context, growth);
    memory_exhausted(context);
    return NULL;
  }
  memory_refund(context, old_size + growth - new_size);
  return resized;
}

void *memory_allocate(Context *context, size_t size) {
  return memory_resize(context, NULL, 0, size);
}

void *memory_allocate_zeroed(Context *context, size_t size) {
  void *block = memory_allocate(context, size);
  return block ? memset(block, 0, size) : NULL;
}

void memory_free(Context *context, void *block, size_t size) {
  if (!block) return;
  memory_refund(context, size);
  free(block);
}
