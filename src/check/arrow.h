// The operators that stand between the lines of a reduction.
#ifndef ROSSER_CHECK_ARROW_H
#define ROSSER_CHECK_ARROW_H

#include "base/context.h"

typedef enum {
  ARROW_ALPHA,
  ARROW_NAMES,
  ARROW_BETA,
  ARROW_ETA,
  ARROW_NORMAL,
  ARROW_APPLICATIVE,
  ARROW_SYSTEM,
  // These stand for any number of steps.
  ARROW_MANY,
  ARROW_NORMAL_MANY,
  ARROW_APPLICATIVE_MANY,
  ARROW_SYSTEM_MANY,
  ARROW_NORMALISE,
  ARROW_CONVERT,
  ARROW_KIND_COUNT,
} ArrowKind;

// The normal form that a suffix such as `:w` asks for.
typedef enum { SUFFIX_NONE, SUFFIX_STRONG, SUFFIX_WEAK, SUFFIX_HEAD } Suffix;

typedef struct {
  ArrowKind kind;
  Suffix suffix;
  bool backward;
  bool ascii; // It is spelt as elsa does.
} Arrow;

// Each gives the length of the operator that the text starts with, or 0. The
// second knows every spelling.
size_t arrow_read_elsa(const char *text, Arrow *arrow);
size_t arrow_read(const char *text, Arrow *arrow);

const char *arrow_spelling(ArrowKind kind, bool ascii);

// A bit for each kind, and another for it backwards.
typedef uint32_t ArrowSet;

static inline ArrowSet arrow_bit(Arrow arrow) {
  return (ArrowSet)1 << (2 * arrow.kind + arrow.backward);
}

// Adds the operators in a list that spaces or commas separate. One that points
// forwards brings its reverse with it, and `shortcuts` is every operator for
// many steps. A failure is blamed on `origin`.
bool arrow_set_read(Context *context, const char *list, size_t length,
                    Span origin, ArrowSet *set);

#endif
