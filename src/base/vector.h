// Growable arrays of any type. They also serve as the explicit stacks that
// replace C recursion over a user's term.
#ifndef ROSSER_BASE_VECTOR_H
#define ROSSER_BASE_VECTOR_H

#include "base/context.h"

typedef struct {
  size_t capacity;
  bool borrowed; // The items are in the owner's buffer, not on the heap.
} VectorRoom;

// A zeroed vector is empty.
#define VECTOR(Type)                                                           \
  struct {                                                                     \
    Type *items;                                                               \
    size_t count;                                                              \
    VectorRoom room;                                                           \
  }

// Initialises a vector that uses the array `buffer` until it outgrows it.
#define VECTOR_ON(buffer)                                                      \
  { (buffer), 0, {COUNT_OF(buffer), true}, }

// Returns the items, moved or not. On failure the capacity does not change.
void *vector_grow(Context *context, void *items, VectorRoom *room,
                  size_t item_size, size_t wanted);
void vector_release(Context *context, void *items, VectorRoom *room,
                    size_t item_size);

#define VECTOR_RESERVE(context, vector, extra)                                 \
  (LIKELY((vector)->count + (extra) <= (vector)->room.capacity) ||             \
   ((vector)->items =                                                          \
        vector_grow(context, (vector)->items, &(vector)->room,                 \
                    sizeof *(vector)->items, (vector)->count + (extra)),       \
    (vector)->count + (extra) <= (vector)->room.capacity))

// Evaluates to false if there is no memory. The item must not point into the
// vector, which may move.
#define VECTOR_PUSH(context, vector, ...)                                      \
  (VECTOR_RESERVE(context, vector, 1)                                          \
       ? (ASSUME((vector)->items),                                             \
          (vector)->items[(vector)->count] = (__VA_ARGS__), (vector)->count++, \
          true)                                                                \
       : false)

// The items from `index` on. An empty vector may have none, and C forbids
// adding even zero to a null pointer.
#define VECTOR_FROM(vector, index)                                             \
  ((index) ? (vector)->items + (index) : (vector)->items)

#define VECTOR_POP(vector) ((vector)->items[--(vector)->count])
#define VECTOR_TOP(vector) ((vector)->items[(vector)->count - 1])

#define VECTOR_FREE(context, vector)                                           \
  (vector_release(context, (vector)->items, &(vector)->room,                   \
                  sizeof *(vector)->items),                                    \
   (vector)->items = NULL, (vector)->count = 0)

#endif
