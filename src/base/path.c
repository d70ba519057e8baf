#include "base/path.h"

#include <stdlib.h>
#include <strings.h>

#include "base/text.h"

const Symbol *path_beside(Context *context, const char *from,
                          const char *path) {
  const char *slash = from && path[0] != '/' ? strrchr(from, '/') : NULL;
  Text joined = {.context = context};
  if (slash) text_add_bytes(&joined, from, (size_t)(slash + 1 - from));
  else if (strcmp(path, "-") == 0) text_add(&joined, "./");
  text_add(&joined, path);
  const Symbol *symbol =
      joined.failed ? NULL : symbol_of(context, text_string(&joined));
  text_free(&joined);
  return symbol;
}

const Symbol *path_identity(Context *context, const char *path) {
#ifdef __wasi__
  char *real = NULL;
#else
  char *real = realpath(path, NULL);
#endif
  const Symbol *identity = symbol_of(context, real ? real : path);
  free(real);
  return identity;
}

bool path_has_ending(const char *path, const char *ending) {
  size_t length = strlen(path);
  return length >= strlen(ending) &&
         strcasecmp(path + length - strlen(ending), ending) == 0;
}
