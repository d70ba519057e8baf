// Judges one line of a derivation from the lines under it.
#ifndef ROSSER_CHECK_INFERENCE_H
#define ROSSER_CHECK_INFERENCE_H

#include "check/match.h"

typedef struct {
  const Line *line;
  const Term *term; // With folded names.
} Stated;

typedef struct {
  Checker *checker;
  Stated conclusion;
  Stated premises[MOST_PREMISES]; // Judgments and side conditions.
  size_t premise_count;
  size_t progress; // That of the deduction which this one is the rest of.
} Deduction;

typedef enum {
  MISFIT_NONE,        // No rule has been tried.
  MISFIT_SHAPE,       // The rule is not about this kind of term.
  MISFIT_PART,        // See the match's origin.
  MISFIT_MISSING,     // The origin's pattern is the premise.
  MISFIT_UNDERIVABLE, // The same, for one that may be left out.
  MISFIT_SPARE,       // The origin's line is the premise.
} MisfitKind;

// Why a rule does not fit. Of several, the one that came furthest is kept.
typedef struct {
  MisfitKind kind;
  size_t progress;
  Match match;
} Misfit;

bool rule_fits(const Deduction *deduction, const Rule *rule, Indexes *indexes,
               Misfit *misfit);

const Rule *first_rule_that_fits(const Deduction *deduction, Indexes *indexes,
                                 Misfit *misfit);

// misfit.c. Records the slip in the context.
void explain_misfit(const Deduction *deduction, const Misfit *misfit);

#endif
