#include "base/vector.h"

#include <string.h>

#include "base/memory.h"

enum { FIRST_CAPACITY = 16 };

void *vector_grow(Context *context, void *items, VectorRoom *room,
                  size_t item_size, size_t wanted) {
  // Near the limit, doubling would fail while the items still fit.
  size_t growth = size_min(size_max(room->capacity, FIRST_CAPACITY),
                           memory_left(context) / item_size / 4);
  size_t capacity = size_max(room->capacity + growth, wanted);
  size_t old_size = room->capacity * item_size;
  size_t size =
      capacity > SIZE_MAX / item_size ? SIZE_MAX : capacity * item_size;
  void *grown = room->borrowed ? memory_allocate(context, size)
                               : memory_resize(context, items, old_size, size);
  if (!grown) return items;
  if (room->borrowed) memcpy(grown, items, old_size);
  *room = (VectorRoom){capacity, false};
  return grown;
}

void vector_release(Context *context, void *items, VectorRoom *room,
                    size_t item_size) {
  if (!room->borrowed) memory_free(context, items, room->capacity * item_size);
  *room = (VectorRoom){0};
}
