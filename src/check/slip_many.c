// Names the slip in a line that stands for many steps.
#include "check/claim.h"
#include "check/messages.h"
#include "check/reach.h"
#include "check/redex.h"
#include "rules/folded.h"

// These keep the search for an account brief.
enum { BRIEF_STEPS = 200, MOST_DEFINITIONS = 200 };

// A definition that is this very normal form, such as TWO, or NULL.
static const Symbol *name_for(const Claim *claim, const Term *normal) {
  Checker *checker = claim->checker;
  const Definitions *definitions = &checker->sheet->definitions;
  size_t visible = checker->block->visible;
  for (size_t i = 0; i < size_min(visible, MOST_DEFINITIONS); i++) {
    const Definition *definition = definitions->all.items[i];
    if (definitions_find(definitions, definition->name, visible) != definition)
      continue;
    const Term *term = folded_link(checker->arena, definitions,
                                   (Expression){definition->term, i});
    dismiss(checker->context, STATUS_BAD_INPUT);
    if (terms_agree(checker->arena, term, normal, UP_TO_BOTH, NULL))
      return definition->name;
  }
  return NULL;
}

static void show_normal_form(const Claim *claim, const Term *normal,
                             const Symbol *name) {
  Checker *checker = claim->checker;
  if (!normal) return;
  if (terms_agree(checker->arena, normal, claim->left.term, UP_TO_ALPHA,
                  NULL)) {
    hint(checker->context, HINT_ALREADY_NORMAL, QUOTE(checker, normal));
    return;
  }
  hint(checker->context, name ? HINT_NORMAL_FORM_NAMED : HINT_NORMAL_FORM,
       QUOTE(checker, claim->left.term), QUOTE(checker, normal),
       name ? name->text : "");
}

static bool reduces(const Claim *claim, Side from, Side to) {
  bool cycles;
  return reduces_to(claim->checker, from.term, to.term, BRIEF_STEPS, &cycles) ==
         TRUTH_YES;
}

static bool is_other_order(const Claim *claim) {
  Checker *checker = claim->checker;
  ArrowKind kind = claim->arrow.kind;
  if (kind == ARROW_MANY || kind >= ARROW_NORMALISE ||
      !reduces(claim, claim->left, claim->right))
    return false;
  const System *system = strategy_of(checker, kind);
  if (system) SLIP(claim, ERROR_OTHER_ORDER, system->name->text);
  return true;
}

void explain_shortcut(const Claim *claim) {
  Checker *checker = claim->checker;
  ArrowKind kind = claim->arrow.kind;
  const Term *redex = kind == ARROW_NORMALISE
                          ? redex_remaining(checker, claim->right.term)
                          : NULL;
  if (redex) {
    SLIP(claim, ERROR_SUFFIX, "normal form");
    hint(checker->context, HINT_REDEX_LEFT, QUOTE(checker, redex));
    return;
  }
  if (is_other_order(claim)) return;
  const Term *normal = side_normal_form(claim, claim->left);
  if (terms_agree(checker->arena, normal, side_normal_form(claim, claim->right),
                  UP_TO_BOTH, NULL)) {
    if (reduces(claim, claim->right, claim->left)) SLIP(claim, ERROR_BACKWARDS);
    else SLIP(claim, ERROR_ONLY_EQUAL);
    return;
  }
  const Symbol *name = normal ? name_for(claim, normal) : NULL;
  SLIP(claim, kind == ARROW_CONVERT ? ERROR_NOT_CONVERTIBLE : ERROR_UNREACHABLE,
       QUOTE(checker, claim->left.term), QUOTE(checker, claim->right.term));
  show_normal_form(claim, normal, name);
}
