// Growing text and lists. The command's own needs are small, so it ends with an
// error when one cannot be met; the library's are handled by the library.
#ifndef ROSSER_CLI_MEMORY_H
#define ROSSER_CLI_MEMORY_H

#include <stddef.h>

// Returns what was allocated, unless that is NULL.
void *must(void *allocated);

// Makes room for one more item in a list that has `count`.
void *list_grow(void *items, size_t count, size_t item_size);

// Adds an item to a struct that has `items` and `count`.
#define LIST_ADD(list, ...)                                                    \
  do {                                                                         \
    (list)->items =                                                            \
        list_grow((list)->items, (list)->count, sizeof *(list)->items);        \
    (list)->items[(list)->count++] = (__VA_ARGS__);                            \
  } while (0)

// Once anything is added, `bytes` ends in a NUL that `length` does not count.
typedef struct {
  char *bytes;
  size_t length, capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *bytes, size_t length);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_free(Buffer *buffer);

// Owns its strings.
typedef struct {
  char **items;
  size_t count;
} Words;

void words_add(Words *words, const char *text, size_t length);
void words_free(Words *words);

#endif
