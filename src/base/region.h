// A large block that grows often, such as a heap or a stack. On Linux it gets
// spare address space to grow into, and huge pages: touching a fresh small page
// costs more than filling it.
#ifndef ROSSER_BASE_REGION_H
#define ROSSER_BASE_REGION_H

#include "base/context.h"

typedef struct {
  char *bytes;
  size_t size;
  size_t mapped; // Address space held; 0 while the block comes from malloc.
} Region;

// Keeps the contents, but may move them. New bytes are undefined.
bool region_resize(Context *context, Region *region, size_t size);

// Makes the region at least `size` bytes, with some to spare.
bool region_reserve(Context *context, Region *region, size_t size);

void region_free(Context *context, Region *region);

#endif
