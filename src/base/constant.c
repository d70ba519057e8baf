#include "base/constant.h"

#include <math.h>

#include "base/memory.h"

Blob *blob_new(Context *context, size_t size) {
  Blob *blob = memory_allocate(context, sizeof *blob + size);
  if (blob) *blob = (Blob){.size = size};
  return blob;
}

void blob_free(Context *context, const Blob *blob) {
  memory_free(context, (Blob *)blob, sizeof *blob + blob->size);
}

bool constant_string(Context *context, const char *first, size_t first_size,
                     const char *second, size_t second_size, Constant *result) {
  Blob *blob = blob_new(context, first_size + second_size);
  if (!blob) return false;
  memcpy(blob->bytes, first, first_size);
  memcpy(blob->bytes + first_size, second, second_size);
  *result = (Constant){CONSTANT_STRING, {.blob = blob}};
  return true;
}

void constant_free(Context *context, Constant constant) {
  if (constant_has_blob(constant)) blob_free(context, constant.as.blob);
}

bool constant_copy(Arena *arena, Constant *constant) {
  if (!constant_has_blob(*constant)) return true;
  const Blob *blob = constant->as.blob;
  constant->as.blob = arena_copy(arena, blob, sizeof *blob + blob->size);
  return constant->as.blob;
}

bool constant_identical(Constant a, Constant b) {
  if (a.kind != b.kind) return false;
  if (a.kind == CONSTANT_FLOAT && isnan(a.as.real)) return isnan(b.as.real);
  if (!constant_has_blob(a)) return a.as.integer == b.as.integer;
  const Blob *left = a.as.blob;
  const Blob *right = b.as.blob;
  return left->size == right->size && left->negative == right->negative &&
         memcmp(left->bytes, right->bytes, left->size) == 0;
}
