// Checks a derivation. Each line is judged alone, from those just under it.
#include <strings.h>

#include "base/suggestion.h"
#include "check/inference.h"
#include "check/messages.h"
#include "rules/copier.h"
#include "rules/folded.h"

// What `derive` calls the step from a defined name to its definition.
static const char UNFOLDING[] = "Def";

static bool contexts_allow_unfolding(const Deduction *deduction, size_t hole) {
  const Term *outer = term_child(deduction->conclusion.term, hole);
  const Term *inner = term_child(deduction->premises[0].term, hole);
  const Term *name = judgment_subject(deduction->conclusion.term);
  bool closed = name->op == OP_DEFINED && !name->slots[DEFINED_OPEN].child;
  return (closed && inner->op == OP_EMPTY &&
          hole == judgment_of(deduction->conclusion.term)->environment) ||
         terms_agree(deduction->checker->arena, outer, inner,
                     UP_TO_BOTH | UP_TO_SCOPE | WITH_ANNOTATIONS, NULL);
}

// A definition is made outside every binding, so its context may be empty.
static bool unfolds_a_name(const Deduction *deduction) {
  const Term *stated = deduction->conclusion.term;
  const Term *subject = judgment_subject(stated);
  bool named = subject->op == OP_DEFINED ||
               (subject->op == OP_VARIABLE &&
                definitions_latest(&deduction->checker->sheet->definitions,
                                   term_name(subject)));
  if (!named || deduction->premise_count != 1 ||
      term_operator(deduction->premises[0].term) != term_operator(stated))
    return false;
  for (size_t i = 0; i < stated->arity; i++)
    if (!contexts_allow_unfolding(deduction, i)) return false;
  return true;
}

static const Rule *find_rule(const System *system, const Symbol *name) {
  const Rule *found = NULL;
  for (size_t i = system->rules.count; i-- > 0;) {
    const Rule *rule = system->rules.items[i];
    if (rule->name == name) return rule;
    if (strcasecmp(rule->name->text, name->text) == 0) found = rule;
  }
  return found;
}

static void refuse_name(const Checker *checker, const Line *line,
                        const Rule *fitting) {
  const System *system = checker->block->system;
  fail(checker->context, STATUS_NO, line->label, ERROR_NO_SUCH_RULE_NAME,
       system->name->text, line->rule->text);
  if (!checker->hints) return;
  Suggestion suggestion = suggestion_for(line->rule->text);
  for (size_t i = 0; i < system->rules.count; i++)
    suggestion_consider(&suggestion, system->rules.items[i]->name->text);
  if (fitting) hint(checker->context, HINT_FOLLOWS_BY, fitting->name->text);
  else if (suggestion.best)
    hint(checker->context, HINT_RULE_MEANT, suggestion.best);
}

static void judge(const Deduction *deduction, Indexes *indexes) {
  Checker *checker = deduction->checker;
  const Line *line = deduction->conclusion.line;
  const Rule *named =
      line->rule ? find_rule(checker->block->system, line->rule) : NULL;
  bool unfolding =
      line->rule && !named && strcasecmp(line->rule->text, UNFOLDING) == 0;
  Misfit misfit = {0};
  Misfit nearest = {0};
  if (named ? rule_fits(deduction, named, indexes, &misfit)
            : (!line->rule || unfolding) && unfolds_a_name(deduction))
    return;
  const Rule *fitting = first_rule_that_fits(deduction, indexes, &nearest);
  if (fitting && !line->rule) return;
  if (line->rule && !named && !unfolding) refuse_name(checker, line, fitting);
  if (!checker->hints || failed(checker->context)) {
    // The message below stands.
  } else if (fitting) {
    fail(checker->context, STATUS_NO, line->label, ERROR_WRONG_RULE,
         fitting->name->text, line->rule->text);
  } else if (unfolding) {
    fail(checker->context, STATUS_NO, line->span, ERROR_BAD_UNFOLDING);
  } else if (named ? misfit.kind : nearest.kind) {
    explain_misfit(deduction, named ? &misfit : &nearest);
  }
  fail(checker->context, STATUS_NO, line->span, ERROR_WRONG_LINE);
}

static Stated state(const Checker *checker, const Line *line) {
  return (Stated){line, link_line(checker->arena, &checker->sheet->definitions,
                                  checker->block, line->term)};
}

static bool enter_for_holes(Copier *copier, const Term **node) {
  *(bool *)copier->state |= (*node)->op == OP_HOLE;
  return (*node)->arity;
}

static bool has_hole(Arena *arena, const Term *term) {
  bool found = false;
  copier_once((Copier){arena, enter_for_holes, NULL, &found}, term);
  return found;
}

// Returns whether the line can be judged. One with a `?` is blamed by itself.
static bool gather_premises(Deduction *deduction, size_t index) {
  Checker *checker = deduction->checker;
  const Line *lines = checker->block->lines;
  for (size_t i = index + 1; i < lines[index].end; i = lines[i].end) {
    if (deduction->premise_count == MOST_PREMISES)
      return fail(checker->context, STATUS_NO, lines[index].span,
                  ERROR_TOO_MANY_PREMISES, MOST_PREMISES);
    if (has_hole(checker->arena, lines[i].term)) return false;
    deduction->premises[deduction->premise_count++] = state(checker, &lines[i]);
  }
  return !failed(checker->context);
}

static void check_condition(Checker *checker, Stated stated, size_t index) {
  if (stated.line->end > index + 1)
    fail(checker->context, STATUS_NO, stated.line->span,
         ERROR_CONDITION_PREMISES);
  else if (!condition_is_true(checker, stated.term))
    fail(checker->context, STATUS_NO, stated.line->span, ERROR_CONDITION_FALSE);
}

static Reason check_line(Checker *checker, size_t index) {
  const Line *line = &checker->block->lines[index];
  if (has_hole(checker->arena, line->term)) {
    fail(checker->context, STATUS_NO, line->span, ERROR_HOLE_LEFT);
    return REASON_UNFINISHED;
  }
  Deduction deduction = {checker, state(checker, line)};
  Indexes indexes = {.arena.context = checker->context};
  if (failed(checker->context)) return REASON_STEP;
  if (line->term->op != OP_JUDGMENT)
    check_condition(checker, deduction.conclusion, index);
  else if (gather_premises(&deduction, index)) judge(&deduction, &indexes);
  indexes_clear(&indexes);
  return REASON_STEP;
}

static bool enter_for_binders(Copier *copier, const Term **node) {
  Checker *checker = copier->state;
  for (size_t i = 0; i < (*node)->arity; i++) {
    if (term_operator(*node)->children[i].sort != SORT_BINDER) continue;
    const Symbol *name = term_binder(*node, i);
    if (definitions_latest(&checker->sheet->definitions, name))
      map_put(checker->context, &checker->shadowed, name, name);
  }
  return (*node)->arity;
}

static void check_lines(Checker *checker) {
  const Block *block = checker->block;
  Arena before = *checker->arena;
  for (size_t i = 0; i < block->line_count; i++) {
    Reason reason = check_line(checker, i);
    arena_rewind(checker->arena, &before);
    if (!checker_note(checker, reason, block->lines[i].span) ||
        checker->findings->count == MOST_FINDINGS)
      return;
  }
}

void check_derivation(Checker *checker) {
  if (copier_once((Copier){checker->arena, enter_for_binders, NULL, checker},
                  checker->block->lines[0].term))
    check_lines(checker);
  map_free(checker->context, &checker->shadowed);
}
