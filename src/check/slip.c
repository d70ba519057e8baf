// Names the slip in a single step. Each function tries one account of it, and
// returns whether that fits. The likeliest come first.
#include "check/claim.h"
#include "check/messages.h"
#include "check/redex.h"
#include "check/strategy.h"
#include "rules/folded.h"
#include "rules/unknown.h"
#include "stepper/history.h"

// These keep the search for an account brief.
enum { LARGEST_TERM = 20000, MOST_REDUCTS = 64, MOST_TERMS = 400 };
enum { MOST_NODES = 200000, LONGEST_RUN = 50 };

typedef bool Account(const Claim *claim);

static bool agree(const Claim *claim, const Term *a, const Term *b,
                  unsigned allowed) {
  return terms_agree(claim->checker->arena, a, b, allowed, NULL);
}

static size_t weight(const Claim *claim, const Term *term) {
  return term_weight(claim->checker, term, LARGEST_TERM);
}

static bool is_strategy(const Claim *claim) {
  return claim->arrow.kind >= ARROW_NORMAL;
}

static const Term *expanded(const Claim *claim, Side side) {
  return folded_expand(claim->checker->arena, side.term);
}

static bool holds_as(const Claim *claim, ArrowKind kind, bool reversed) {
  Claim other = *claim;
  other.arrow = (Arrow){kind};
  if (reversed) {
    other.left = claim->right;
    other.right = claim->left;
  }
  return claim_holds(&other);
}

static bool advise(const Claim *claim, const char *format, ArrowKind kind) {
  hint(claim->checker->context, format, claim_arrow(claim, kind));
  return true;
}

static bool changes_nothing(const Claim *claim) {
  if (!agree(claim, claim->left.term, claim->right.term, UP_TO_BOTH))
    return false;
  if (agree(claim, claim->left.term, claim->right.term, 0))
    return !SLIP(claim, ERROR_NO_CHANGE);
  if (holds_as(claim, ARROW_ALPHA, false)) {
    SLIP(claim, ERROR_ONLY_RENAMES);
    return advise(claim, HINT_USE_ARROW, ARROW_ALPHA);
  }
  if (holds_as(claim, ARROW_NAMES, false)) {
    SLIP(claim, ERROR_ONLY_UNFOLDS);
    return advise(claim, HINT_USE_ARROW, ARROW_NAMES);
  }
  SLIP(claim, ERROR_UNFOLDS_AND_RENAMES);
  return advise(claim, HINT_RENAME_APART, ARROW_ALPHA);
}

// A redex that gives the right side, with names unfolded if it must be.
static const Term *redex_taken(const Claim *claim, Contraction *contract) {
  Checker *checker = claim->checker;
  // A defined name that is captured reads as a variable.
  unsigned allowed =
      UP_TO_ALPHA | (contract == contract_careless ? UP_TO_SCOPE : 0);
  const Term *redex = redex_between(checker, claim->left.term,
                                    claim->right.term, contract, allowed);
  return redex
             ? redex
             : redex_between(checker, expanded(claim, claim->left),
                             expanded(claim, claim->right), contract, allowed);
}

static bool takes_another_redex(const Claim *claim) {
  Checker *checker = claim->checker;
  if (!is_strategy(claim)) return false;
  const System *system = strategy_of(checker, claim->arrow.kind);
  const Term *taken =
      strategy_allows(checker, system, claim->left.term, claim->right.term)
          ? NULL
          : redex_taken(claim, contract_any);
  if (!taken) return false;
  const Term *due = strategy_redex(checker, system, claim->left.term);
  if (!system) return true;
  SLIP(claim, ERROR_OTHER_REDEX, QUOTE(checker, taken), system->name->text);
  if (due) hint(checker->context, HINT_DUE_REDEX, QUOTE(checker, due));
  else hint(checker->context, HINT_NO_DUE_REDEX, system->name->text);
  return true;
}

static bool captures(const Claim *claim) {
  Checker *checker = claim->checker;
  const Term *redex = redex_taken(claim, contract_beta)
                          ? NULL
                          : redex_taken(claim, contract_careless);
  const Symbol *name = redex ? redex_captures(checker, redex) : NULL;
  if (!name) return false;
  SLIP(claim, ERROR_CAPTURED, name->text);
  hint(checker->context, HINT_CAPTURED, name->text,
       claim_arrow(claim, ARROW_ALPHA));
  return true;
}

static const Term *first_name(const Term *redex) {
  const Term *function = term_child(redex, APPLY_FUNCTION);
  return function->op == OP_DEFINED ? function : NULL;
}

// It is a β step, but the operator does not allow what else was done with it.
static bool does_more_than_beta(const Claim *claim) {
  Checker *checker = claim->checker;
  const Term *redex = redex_taken(claim, contract_beta);
  if (!redex) return false;
  if (claim->arrow.kind != ARROW_BETA && !is_strategy(claim)) {
    SLIP(claim, ERROR_IS_BETA, QUOTE(checker, redex));
    return advise(claim, HINT_USE_ARROW, ARROW_BETA);
  }
  if (!is_strategy(claim) &&
      !redex_between(checker, claim->left.term, claim->right.term,
                     contract_beta, UP_TO_ALPHA)) {
    const Term *call = redex_against(checker, claim->left.term, SUFFIX_STRONG);
    const Term *name = call ? first_name(call) : NULL;
    if (name) SLIP(claim, ERROR_FOLDED_FUNCTION, term_name(name)->text);
    else SLIP(claim, ERROR_BETA_AND_NAMES);
    return advise(claim, HINT_UNFOLD_APART, ARROW_NAMES);
  }
  const Symbol *captured = redex_captures(checker, redex);
  if (captured) SLIP(claim, ERROR_BLOCKED, captured->text);
  else SLIP(claim, ERROR_BETA_AND_RENAMES);
  return advise(claim, HINT_RENAME_APART, ARROW_ALPHA);
}

static bool is_another_kind(const Claim *claim) {
  Checker *checker = claim->checker;
  const Term *redex = redex_taken(claim, contract_eta);
  if (redex && claim->arrow.kind == ARROW_ETA) {
    SLIP(claim, ERROR_ETA_AND_RENAMES);
    return advise(claim, HINT_RENAME_APART, ARROW_ALPHA);
  }
  if (redex) {
    SLIP(claim, ERROR_IS_ETA, QUOTE(checker, redex));
    return advise(claim, HINT_USE_ARROW, ARROW_ETA);
  }
  redex = redex_taken(claim, contract_other);
  if (!redex) return false;
  SLIP(claim, ERROR_IS_OTHER, QUOTE(checker, redex));
  return advise(claim, HINT_USE_ARROW,
                checker->block->system ? ARROW_SYSTEM : ARROW_MANY);
}

static bool goes_backwards(const Claim *claim) {
  return claim->arrow.kind >= ARROW_BETA &&
         holds_as(claim, claim->arrow.kind, true) &&
         !SLIP(claim, ERROR_BACKWARDS);
}

// The fewest steps from the left side to the right, or 0 if none is found.
static size_t count_steps(const Claim *claim, Contraction *contract) {
  Checker *checker = claim->checker;
  const Term *terms[MOST_TERMS] = {expanded(claim, claim->left)};
  uint16_t depths[MOST_TERMS] = {0};
  Reduct reducts[MOST_REDUCTS];
  Map seen = {0};
  size_t found = 0;
  size_t nodes = 0;
  for (size_t i = 0, count = 1; i < count && !found && nodes < MOST_NODES;
       i++) {
    size_t more =
        reducts_list(checker, terms[i], contract, reducts, MOST_REDUCTS);
    for (size_t j = 0; j < more && !found; j++) {
      const Term *term = reducts[j].after;
      size_t size = weight(claim, term);
      nodes += size;
      if (size < LARGEST_TERM &&
          agree(claim, term, claim->right.term, UP_TO_BOTH))
        found = depths[i] + 1U;
      if (count == MOST_TERMS || size == LARGEST_TERM ||
          history_note(checker->arena, &seen, term, 0))
        continue;
      terms[count] = term;
      depths[count++] = depths[i] + 1;
    }
  }
  map_free(checker->context, &seen);
  return found;
}

static size_t count_run(const Claim *claim, ArrowKind kind) {
  Checker *checker = claim->checker;
  const System *system = strategy_of(checker, kind);
  const Term *term = claim->left.term;
  for (size_t steps = 1; steps <= LONGEST_RUN; steps++) {
    term = strategy_next(checker, system, term);
    if (!term || weight(claim, term) == LARGEST_TERM) break;
    if (agree(claim, term, claim->right.term, UP_TO_BOTH)) return steps;
  }
  return 0;
}

static size_t count_leftmost(const Claim *claim) {
  Reduct reduct = {.after = expanded(claim, claim->left)};
  for (size_t steps = 1; steps <= LONGEST_RUN; steps++) {
    if (!reducts_list(claim->checker, reduct.after, contract_any, &reduct, 1) ||
        weight(claim, reduct.after) == LARGEST_TERM)
      break;
    if (agree(claim, reduct.after, claim->right.term, UP_TO_BOTH)) return steps;
  }
  return 0;
}

static bool takes_several(const Claim *claim) {
  Checker *checker = claim->checker;
  ArrowKind kind = claim->arrow.kind;
  size_t steps = is_strategy(claim) ? count_run(claim, kind) : 0;
  if (!steps)
    steps = count_steps(claim, kind == ARROW_ETA ? contract_eta : contract_any);
  if (!steps && kind == ARROW_BETA) steps = count_leftmost(claim);
  if (steps < 2) return false;
  if (kind < ARROW_BETA) SLIP(claim, ERROR_IS_REDUCTION, steps);
  else SLIP(claim, ERROR_SEVERAL_STEPS, steps);
  hint(checker->context, HINT_SEVERAL_STEPS);
  return true;
}

void explain_step(const Claim *claim) {
  static Account *const accounts[] = {
      changes_nothing, takes_another_redex, does_more_than_beta, captures,
      is_another_kind, takes_several,       goes_backwards};
  Checker *checker = claim->checker;
  if (weight(claim, claim->left.term) == LARGEST_TERM ||
      weight(claim, claim->right.term) == LARGEST_TERM)
    return;
  for (size_t i = 0; i < COUNT_OF(accounts); i++)
    if (accounts[i](claim) || failed(checker->context)) return;
  explain_miscopy(claim);
}
