#include "check/claim.h"

#include "check/redex.h"
#include "check/strategy.h"
#include "rules/folded.h"

// In elsa, a single step keeps the names of binders unless it has a suffix.
static unsigned allowance(const Claim *claim) {
  return claim->checker->sheet->elsa && !claim->arrow.suffix ? 0 : UP_TO_ALPHA;
}

// A system may have its own way of calling a function.
static bool is_call_of_system(const Claim *claim) {
  Checker *checker = claim->checker;
  Step step;
  return strategy_step(checker, checker->block->system, claim->left.term,
                       &step) &&
         step.kind == REDEX_CALL &&
         terms_agree(checker->arena, step.after, claim->right.term, UP_TO_ALPHA,
                     NULL);
}

// Any redex of the left side as it stands may be meant, so each is tried.
static bool beta_up_to_names(const Claim *claim, Contraction *contract) {
  enum { MOST_REDEXES = 1000 };
  Checker *checker = claim->checker;
  Reduct *reducts =
      arena_allocate(checker->arena, MOST_REDEXES * sizeof(Reduct));
  size_t count = reducts ? reducts_list(checker, claim->left.term, contract,
                                        reducts, MOST_REDEXES)
                         : 0;
  for (size_t i = 0; i < count; i++)
    if (terms_agree(checker->arena, reducts[i].after, claim->right.term,
                    UP_TO_BOTH, NULL))
      return true;
  return false;
}

static bool beta_holds(const Claim *claim) {
  Checker *checker = claim->checker;
  Contraction *contract =
      checker->sheet->elsa ? contract_unblocked : contract_beta;
  return redex_between(checker, claim->left.term, claim->right.term, contract,
                       allowance(claim)) ||
         (claim->arrow.suffix && beta_up_to_names(claim, contract)) ||
         is_call_of_system(claim);
}

static bool eta_holds(const Claim *claim) {
  Checker *checker = claim->checker;
  return redex_between(checker, folded_expand(checker->arena, claim->left.term),
                       folded_expand(checker->arena, claim->right.term),
                       contract_eta, allowance(claim));
}

static bool strategy_holds(const Claim *claim) {
  Checker *checker = claim->checker;
  const System *system = strategy_of(checker, claim->arrow.kind);
  if (!checker->sheet->elsa)
    return strategy_allows(checker, system, claim->left.term,
                           claim->right.term);
  Step step;
  return strategy_step(checker, system,
                       folded_expand(checker->arena, claim->left.term),
                       &step) &&
         !redex_captures(checker, step.redex) &&
         terms_agree(checker->arena, step.after, claim->right.term,
                     allowance(claim) | UP_TO_NAMES, NULL);
}

bool claim_holds(const Claim *claim) {
  Arena *arena = claim->checker->arena;
  const Term *left = claim->left.term;
  const Term *right = claim->right.term;
  switch (claim->arrow.kind) {
  case ARROW_ALPHA: return terms_agree(arena, left, right, UP_TO_ALPHA, NULL);
  case ARROW_NAMES:
    return terms_agree(arena, left, right, allowance(claim) | UP_TO_NAMES,
                       NULL);
  case ARROW_BETA: return beta_holds(claim);
  case ARROW_ETA: return eta_holds(claim);
  case ARROW_NORMAL:
  case ARROW_APPLICATIVE:
  case ARROW_SYSTEM: return strategy_holds(claim);
  default: return shortcut_holds(claim);
  }
}
