// A derivation on its way to a page: a tree that can be cut and measured.
#ifndef ROSSER_RENDER_FIGURE_H
#define ROSSER_RENDER_FIGURE_H

#include "base/arena.h"
#include "base/vector.h"
#include "render/keep.h"
#include "render/legend.h"

typedef struct Inference Inference;

enum { PROFILE_LINES = 12 };

struct Inference {
  char *judgment;         // It may have several lines.
  const char *rule;       // NULL for none.
  const char *conditions; // Beside the rule; NULL for none.
  bool barred, failed;
  Inference *parent, *first_premise, *next;
  size_t premise_count;

  Inference *part; // The subtree that was cut from here.
  bool name_only;  // Only the part's name stands here, and not its judgment.

  // The box around the subtree. `left` counts from the parent's box, and the
  // other positions from this one.
  size_t left, width, lines;
  size_t text_left, text_width, bar_left, bar_width;
  // What each line of the subtree covers, from the bottom up. The last entry
  // stands for all the lines from there on.
  struct {
    uint32_t start, end;
  } profile[PROFILE_LINES];
};

typedef struct {
  const char *name; // NULL for a tree that is not part of another.
  Inference *root;
} Part;

typedef struct {
  Context *context;
  const Page *page;
  Arena arena;
  VECTOR(Part) parts;
  Legend legend;
  bool schematic;   // The parts are rules.
  bool tall_labels; // Conditions stand under the rule's name, and not after it.
} Figure;

typedef enum { CONDITIONS_BESIDE, CONDITIONS_FITTED } ConditionPlace;

Figure figure_start(Context *context, const Page *page);

// Adds a tree. Fitted conditions go above the bar if there is no room beside
// it, and always in a rule.
bool figure_add(Figure *figure, const Proof *proof, ConditionPlace place);

// Frees the figure, and returns false if the context has failed.
bool figure_end(Figure *figure);

// Meets each inference twice: before its premises, and after them. Start one
// as `{root}`.
typedef struct {
  Inference *root, *at;
  bool leaving;
  size_t depth;
} Tour;

bool tour_next(Context *context, Tour *tour);

#endif
