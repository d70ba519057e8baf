// Operators that stand for many steps. By the Church-Rosser theorem, a term
// reduces to a normal form just if the two are convertible, and the machine
// decides that. Only other targets need the steps themselves.
#include "check/claim.h"
#include "check/messages.h"
#include "check/reach.h"
#include "check/redex.h"
#include "machine/normal_form.h"

// What is tried first, before any search that might not end.
enum { BRIEF_WORK = 1 << 20, BRIEF_HEADS = 1 << 14, BRIEF_STEPS = 2000 };

static Machine machine_for(const Claim *claim) {
  return (Machine){claim->checker->arena, &claim->checker->sheet->definitions};
}

static Expression expression_of(const Claim *claim, Side side) {
  return (Expression){side.written, claim->checker->block->visible};
}

// The machine knows nothing of a system's own constructs.
static bool machine_serves(const Claim *claim) {
  Checker *checker = claim->checker;
  return !checker->block->system || (term_is_pure(checker, claim->left.term) &&
                                     term_is_pure(checker, claim->right.term));
}

const Term *side_normal_form(const Claim *claim, Side side) {
  Context *context = claim->checker->context;
  if (!machine_serves(claim) || failed(context)) return NULL;
  Machine machine = machine_for(claim);
  Effort spent;
  const Term *term =
      normal_form_within(&machine, expression_of(claim, side),
                         (Effort){BRIEF_WORK, BRIEF_HEADS}, &spent);
  dismiss(context, STATUS_NO);
  return term;
}

static bool convertible(const Claim *claim) {
  Machine machine = machine_for(claim);
  return !failed(claim->checker->context) &&
         machine_convertible(&machine, expression_of(claim, claim->left),
                             expression_of(claim, claim->right));
}

// Whether the sides have the same normal form, if that is quickly known.
static Truth share_normal_form(const Claim *claim, bool right_is_normal) {
  const Term *left = side_normal_form(claim, claim->left);
  const Term *right = right_is_normal || !left
                          ? claim->right.term
                          : side_normal_form(claim, claim->right);
  if (!left || !right) return TRUTH_UNKNOWN;
  return terms_agree(claim->checker->arena, left, right, UP_TO_BOTH, NULL)
             ? TRUTH_YES
             : TRUTH_NO;
}

static bool decided(const Claim *claim, Truth truth) {
  Context *context = claim->checker->context;
  if (truth != TRUTH_UNKNOWN) return truth == TRUTH_YES;
  fail(context, STATUS_LIMIT, claim_span(claim), ERROR_TOO_MANY_STEPS,
       (unsigned long long)claim->checker->max_steps);
  return hint(context, HINT_TOO_MANY_STEPS);
}

static bool reaches_normal_form(const Claim *claim) {
  Truth truth = share_normal_form(claim, true);
  bool cycles = false;
  if (truth == TRUTH_UNKNOWN)
    truth = reduces_to(claim->checker, claim->left.term, claim->right.term,
                       BRIEF_STEPS, &cycles);
  if (truth == TRUTH_NO && cycles && claim->arrow.kind == ARROW_NORMALISE)
    return fail(claim->checker->context, STATUS_LIMIT, claim_span(claim),
                ERROR_CYCLES, QUOTE(claim->checker, claim->left.term));
  return truth == TRUTH_UNKNOWN ? convertible(claim) : truth == TRUTH_YES;
}

static Truth runs_to(const Claim *claim, const System *system, uint64_t most) {
  return strategy_runs_to(claim->checker, system, claim->left.term,
                          claim->right.term, &most);
}

static Truth system_leads_to(const Claim *claim, uint64_t most) {
  Checker *checker = claim->checker;
  const System *system = checker->block->system;
  Truth first = runs_to(claim, system, most);
  if (first == TRUTH_YES) return first;
  return strategy_leads_to(checker, system, claim->left.term, claim->right.term,
                           most ? size_min(most, first ? BRIEF_STEPS : most)
                                : 0);
}

// The steps of the block's system count too. Either search may go on for ever
// where the other would end, so each has a brief turn first.
static Truth leads_to(const Claim *claim, uint64_t most) {
  Checker *checker = claim->checker;
  const System *system = checker->block->system;
  if (system && system->dialect.imp) return system_leads_to(claim, most);
  Truth by_system = system ? runs_to(claim, system, most) : TRUTH_NO;
  if (by_system == TRUTH_YES) return by_system;
  bool cycles;
  Truth truth =
      reduces_to(checker, claim->left.term, claim->right.term, most, &cycles);
  bool own_steps = system && strategy_for_redexes(checker) == system &&
                   system->dialect.declared.count;
  return truth == TRUTH_NO && own_steps ? system_leads_to(claim, most) : truth;
}

static bool reaches(const Claim *claim) {
  uint64_t most = claim->checker->max_steps;
  Truth truth =
      leads_to(claim, most && most < BRIEF_STEPS ? most : BRIEF_STEPS);
  return decided(claim, truth == TRUTH_UNKNOWN ? leads_to(claim, most) : truth);
}

static bool converts(const Claim *claim) {
  Checker *checker = claim->checker;
  Truth truth = share_normal_form(claim, false);
  if (truth != TRUTH_UNKNOWN) return truth == TRUTH_YES;
  if (meet_soon(checker, claim->left.term, claim->right.term)) return true;
  if (machine_serves(claim)) return convertible(claim);
  const System *system = strategy_for_redexes(checker);
  if (failed(checker->context)) return false;
  const Term *left =
      semantics_normalise(checker->arena, system, claim->left.term);
  return left && terms_agree(checker->arena, left,
                             semantics_normalise(checker->arena, system,
                                                 claim->right.term),
                             UP_TO_BOTH, NULL);
}

bool shortcut_holds(const Claim *claim) {
  Checker *checker = claim->checker;
  ArrowKind kind = claim->arrow.kind;
  if (kind == ARROW_CONVERT) return converts(claim);
  if (kind == ARROW_SYSTEM_MANY)
    return decided(claim, system_leads_to(claim, checker->max_steps));
  bool normal = !redex_remaining(checker, claim->right.term);
  if (kind == ARROW_NORMALISE && !normal) return false;
  if (normal && kind != ARROW_APPLICATIVE_MANY && machine_serves(claim))
    return reaches_normal_form(claim);
  if (share_normal_form(claim, normal) == TRUTH_NO) return false;
  if (kind == ARROW_MANY || kind == ARROW_NORMALISE) return reaches(claim);
  return decided(
      claim, runs_to(claim, strategy_of(checker, kind), checker->max_steps));
}
