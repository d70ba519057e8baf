// Names for long contexts and environments.
#ifndef ROSSER_RENDER_LEGEND_H
#define ROSSER_RENDER_LEGEND_H

#include "base/arena.h"
#include "base/map.h"
#include "base/vector.h"
#include "render/proof.h"

typedef struct {
  const char *name;
  const char *context; // As it stood, but for the named contexts inside it.
  char *meaning;       // The same, as an extension of an earlier one if it is.
} LegendEntry;

typedef struct {
  Arena arena;
  const Page *page;
  bool enabled;
  size_t primes; // Keep the names apart from the user's.
  VECTOR(LegendEntry *) entries;
  Map by_hash;
} Legend;

// Makes sure that no name will be one that the formula uses.
void legend_avoid(Legend *legend, const char *formula);

// Adds the formula, with names for its long contexts if the legend is enabled.
void legend_abbreviate(Legend *legend, Text *out, const Formula *formula);

void legend_end(Legend *legend);

// Adds a number as a subscript, or as plain digits in ASCII.
void write_index(Text *out, const Page *page, size_t number);

#endif
