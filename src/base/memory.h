// The one path to memory. Every byte counts against --max-memory.
#ifndef ROSSER_BASE_MEMORY_H
#define ROSSER_BASE_MEMORY_H

#include "base/context.h"

void *memory_allocate(Context *context, size_t size);
void *memory_allocate_zeroed(Context *context, size_t size);

// On failure the old block stays valid.
void *memory_resize(Context *context, void *block, size_t old_size,
                    size_t new_size);

// `block` may be NULL.
void memory_free(Context *context, void *block, size_t size);

// Counts memory that is obtained some other way.
bool memory_charge(Context *context, size_t size);
void memory_refund(Context *context, size_t size);

// Records that the system refused memory.
bool memory_exhausted(Context *context);

// The bytes that the limit still allows.
size_t memory_left(const Context *context);

#endif
