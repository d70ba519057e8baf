// One step of a reduction, as it is claimed: whether it holds, and why not.
#ifndef ROSSER_CHECK_CLAIM_H
#define ROSSER_CHECK_CLAIM_H

#include "check/checker.h"

typedef struct {
  const Term *written;
  const Term *term; // With folded names.
} Side;

// A backward step has its sides the other way round.
typedef struct {
  Checker *checker;
  const Line *line;
  Arrow arrow;
  Side left, right;
} Claim;

// claim.c. It does not look at the operator's suffix.
bool claim_holds(const Claim *claim);

// shortcut.c. For an operator that stands for many steps.
bool shortcut_holds(const Claim *claim);

// The normal form, if the machine finds it soon; else NULL.
const Term *side_normal_form(const Claim *claim, Side side);

// Each records in the context what the slip was, if it can tell.
void explain_step(const Claim *claim);     // slip.c
void explain_miscopy(const Claim *claim);  // miscopy.c
void explain_shortcut(const Claim *claim); // slip_many.c

// Records a slip at the claim's line.
#define SLIP(claim, ...)                                                       \
  fail((claim)->checker->context, STATUS_NO, claim_span(claim), __VA_ARGS__)

static inline Span claim_span(const Claim *claim) {
  return (Span){claim->line->label.start, claim->line->span.end};
}

// Another operator, spelt in the claim's own way.
static inline const char *claim_arrow(const Claim *claim, ArrowKind kind) {
  return arrow_spelling(kind, claim->arrow.ascii);
}

#endif
