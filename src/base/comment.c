#include "base/comment.h"

#include <stdbool.h>
#include <string.h>

static bool starts_with_pair(const char *at, const char *pair) {
  return at[0] == pair[0] && at[1] == pair[1];
}

static const char *block_end(const char *at, const char *end,
                             const char *closer, bool nests) {
  const char *opener = at;
  size_t depth = 1;
  for (at += 2; at < end; at++) {
    if (starts_with_pair(at, closer)) {
      at++;
      if (--depth == 0) return at + 1;
    } else if (nests && starts_with_pair(at, opener)) {
      at++;
      depth++;
    }
  }
  return NULL;
}

const char *comment_end(const char *at, const char *end) {
  if (*at == '#' || starts_with_pair(at, "--") || starts_with_pair(at, "//")) {
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline ? newline : end;
  }
  if (starts_with_pair(at, "/*")) return block_end(at, end, "*/", false);
  if (starts_with_pair(at, "(*")) return block_end(at, end, "*)", true);
  if (starts_with_pair(at, "{-")) return block_end(at, end, "-}", true);
  return at;
}
