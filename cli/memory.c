#include "memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rosser.h"

void *must(void *allocated) {
  if (allocated) return allocated;
  fputs("rosser: error: out of memory\n", stderr);
  exit(ROSSER_NO_VERDICT);
}

// A list is full when its count is a power of two.
void *list_grow(void *items, size_t count, size_t item_size) {
  if (count & (count - 1)) return items;
  return must(realloc(items, (count ? 2 * count : 1) * item_size));
}

void buffer_add(Buffer *buffer, const char *bytes, size_t length) {
  if (!buffer->bytes || buffer->length + length >= buffer->capacity) {
    buffer->capacity = 2 * (buffer->length + length + 1);
    buffer->bytes = must(realloc(buffer->bytes, buffer->capacity));
  }
  if (length) memcpy(buffer->bytes + buffer->length, bytes, length);
  buffer->length += length;
  buffer->bytes[buffer->length] = '\0';
}

void buffer_add_text(Buffer *buffer, const char *text) {
  buffer_add(buffer, text, strlen(text));
}

void buffer_free(Buffer *buffer) {
  free(buffer->bytes);
  *buffer = (Buffer){0};
}

void words_add(Words *words, const char *text, size_t length) {
  LIST_ADD(words, must(strndup(text, length)));
}

void words_free(Words *words) {
  for (size_t i = 0; i < words->count; i++) free(words->items[i]);
  free(words->items);
  *words = (Words){0};
}
