// Texts that must last until they are laid out.
#ifndef ROSSER_RENDER_KEEP_H
#define ROSSER_RENDER_KEEP_H

#include "base/arena.h"
#include "base/text.h"

// Moves the text into the arena, and leaves it empty. NULL after a failure.
static inline char *keep_text(Arena *arena, Text *text) {
  char *kept = failed(arena->context)
                   ? NULL
                   : arena_string(arena, text_string(text), text->length);
  text_free(text);
  return kept;
}

#endif
