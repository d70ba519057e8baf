// Finds the word that a mistyped one was probably meant to be.
#ifndef ROSSER_BASE_SUGGESTION_H
#define ROSSER_BASE_SUGGESTION_H

#include "base/context.h"

typedef struct {
  const char *typed;
  const char *best; // NULL until a candidate is near enough.
  size_t distance;
} Suggestion;

Suggestion suggestion_for(const char *typed);

// Of candidates that are equally near, the first wins.
void suggestion_consider(Suggestion *suggestion, const char *candidate);

#endif
