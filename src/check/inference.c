// The conclusion's inputs are matched first, then the premises in the rule's
// order, and its outputs last. So what is blamed is what a reader who works
// through the rule would first find wrong.
#include "check/inference.h"

#include "rules/code.h"
#include "rules/search.h"

// What each thing that fits adds to a misfit's progress.
enum { FOR_HOLE = 2, FOR_SHAPE = 3, FOR_PREMISE = 4 * MOST_CHILDREN };

typedef struct {
  const Deduction *deduction;
  Misfit *misfit;
  uint64_t used; // A bit for each written premise.
  size_t progress;
  bool renaming; // The premises say what the conclusion's binders are called.
  Match match;
} Trial;

static bool refuse(const Trial *trial, MisfitKind kind, size_t bonus) {
  Misfit *misfit = trial->misfit;
  size_t progress = trial->progress + bonus;
  if (!trial->renaming && (!misfit->kind || progress > misfit->progress))
    *misfit = (Misfit){kind, progress, trial->match};
  return false;
}

static bool fit_hole(Trial *trial, const Term *pattern, Stated stated,
                     size_t hole) {
  trial->match.origin =
      (Origin){pattern, stated.term, stated.line, (uint8_t)hole};
  if (!match_term(&trial->match, term_child(pattern, hole),
                  term_child(stated.term, hole)))
    return false;
  trial->progress += FOR_HOLE;
  return true;
}

// Fits the inputs, the subject first, or else the outputs.
static bool fit_holes(Trial *trial, const Term *pattern, Stated stated,
                      bool outputs) {
  const Judgment *judgment = judgment_of(pattern);
  if (!outputs && !fit_hole(trial, pattern, stated, judgment->subject))
    return false;
  for (size_t i = 0; i < pattern->arity; i++)
    if (i != judgment->subject && judgment_gives(judgment, i) == outputs &&
        !fit_hole(trial, pattern, stated, i))
      return false;
  return true;
}

static bool is_used(const Trial *trial, size_t index) {
  return trial->used >> index & 1;
}

static bool finish(Trial *trial) {
  const Deduction *deduction = trial->deduction;
  Match *match = &trial->match;
  if (!fit_holes(trial, match->rule->conclusion, deduction->conclusion, true) ||
      !match_settle(match))
    return refuse(trial, MISFIT_PART, 0);
  match->last_chance = true;
  if (!match_settle(match)) return refuse(trial, MISFIT_PART, 0);
  if (match->waiting) {
    match->origin = match->waiting->origin;
    return refuse(trial, MISFIT_PART, 0);
  }
  for (size_t i = 0; i < deduction->premise_count; i++) {
    Stated premise = deduction->premises[i];
    if (is_used(trial, i) || (premise.term->op != OP_JUDGMENT &&
                              condition_is_relevant(match, premise.term)))
      continue;
    match->origin = (Origin){NULL, premise.term, premise.line};
    return refuse(trial, MISFIT_SPARE, 1);
  }
  return true;
}

static bool is_about(const Term *stated, Sort sort) {
  const Judgment *judgment = judgment_of(stated);
  return judgment->form.info.children[judgment->subject].sort == sort;
}

// Subsumption is such a rule: it fits any term.
static bool is_general(const Rule *rule) {
  int index = rule_metavariable(rule, judgment_subject(rule->conclusion));
  return index >= 0 && rule->metavariables[index].sort <= SORT_TYPE;
}

// A premise about types alone, such as a join, is a side condition in all but
// form, unless it is what the rule is about.
static bool may_be_left_out(const Match *match, const Term *premise) {
  const Term *conclusion = match->rule->conclusion;
  return is_about(premise, SORT_TYPE) &&
         (is_about(conclusion, SORT_TYPE) ? judgment_of(conclusion)->outputs
                                          : !is_general(match->rule));
}

static bool work_out(Trial *trial, const Term *premise) {
  Checker *checker = trial->match.checker;
  Query query = {checker->block->system,
                 match_value(&trial->match, premise, false),
                 .holes_within = true, .max_steps = checker->max_steps};
  Answer answer;
  Verdict verdict = search(checker->arena, &query, &answer);
  dismiss(checker->context, STATUS_NO);
  Stated found = {trial->deduction->conclusion.line, answer.judgment};
  return verdict == VERDICT_YES && fit_holes(trial, premise, found, false) &&
         fit_holes(trial, premise, found, true);
}

static size_t count_unmatched(const Trial *trial, size_t from) {
  const Rule *rule = trial->match.rule;
  size_t count = 0;
  for (size_t i = from; i < rule->premise_count; i++)
    count +=
        rule->premises[i]->op == OP_JUDGMENT &&
        judgment_of(rule->premises[i]) == judgment_of(rule->premises[from]);
  return count;
}

static bool fit_premises(Trial *trial, size_t next);

static bool fit_written(const Trial *outer, size_t next, size_t written) {
  Trial trial = *outer;
  const Term *pattern = trial.match.rule->premises[next];
  Stated premise = trial.deduction->premises[written];
  if (!fit_holes(&trial, pattern, premise, false) ||
      !fit_holes(&trial, pattern, premise, true) || !match_settle(&trial.match))
    return refuse(&trial, MISFIT_PART, 1);
  trial.used |= (uint64_t)1 << written;
  trial.progress += FOR_PREMISE;
  return fit_premises(&trial, next + 1);
}

static bool fit_unwritten(const Trial *outer, size_t next) {
  Trial trial = *outer;
  const Term *pattern = trial.match.rule->premises[next];
  bool optional = may_be_left_out(&trial.match, pattern);
  if (optional && work_out(&trial, pattern))
    return match_settle(&trial.match) ? fit_premises(&trial, next + 1)
                                      : refuse(&trial, MISFIT_PART, 1);
  trial.match.origin = (Origin){pattern};
  return refuse(&trial, optional ? MISFIT_UNDERIVABLE : MISFIT_MISSING, 2);
}

// It recurses once for each of the rule's premises.
static bool fit_premises(Trial *trial, size_t next) {
  const Deduction *deduction = trial->deduction;
  const Rule *rule = trial->match.rule;
  Context *context = deduction->checker->context;
  while (next < rule->premise_count && rule->premises[next]->op != OP_JUDGMENT)
    next++;
  if (failed(context) || !context_tick(context)) return false;
  if (next == rule->premise_count) return finish(trial);
  size_t candidates = 0;
  for (size_t i = 0; i < deduction->premise_count; i++) {
    if (is_used(trial, i) || term_operator(deduction->premises[i].term) !=
                                 term_operator(rule->premises[next]))
      continue;
    candidates++;
    if (fit_written(trial, next, i)) return true;
  }
  return candidates < count_unmatched(trial, next) &&
         fit_unwritten(trial, next);
}

static bool fit_rule(Trial *trial) {
  Match *match = &trial->match;
  const Rule *rule = match->rule;
  if (!fit_holes(trial, rule->conclusion, trial->deduction->conclusion,
                 false)) {
    trial->progress = 0;
    return refuse(trial, MISFIT_SHAPE, 0);
  }
  trial->progress += is_general(rule) ? 0 : FOR_SHAPE;
  for (size_t i = rule->premise_count; i-- > 0;)
    if (rule->premises[i]->op != OP_JUDGMENT &&
        !match_require(match, rule->premises[i]))
      return false;
  return match_settle(match) ? fit_premises(trial, 0)
                             : refuse(trial, MISFIT_PART, 0);
}

// Takes the names that a premise's pattern adds to a context from the last
// entries of a written one. Returns whether there are any.
static bool take_names(Match *match, const Term *pattern, const Term *written) {
  bool taken = false;
  for (size_t i = 0; i < pattern->arity; i++)
    for (const Term *own = term_child(pattern, i), *at = term_child(written, i);
         term_is_entry(own) && term_is_entry(at);
         own = term_child(own, ENTRY_REST), at = term_child(at, ENTRY_REST)) {
      int index = rule_metavariable(match->rule, term_child(own, ENTRY_NAME));
      if (index >= 0) match->values[index] = term_child(at, ENTRY_NAME);
      taken |= index >= 0;
    }
  return taken;
}

// A premise may call a bound variable by a new name.
static bool fit_renamed(const Trial *start) {
  const Deduction *deduction = start->deduction;
  const Rule *rule = start->match.rule;
  for (size_t i = 0; i < rule->premise_count; i++)
    for (size_t j = 0; j < deduction->premise_count; j++) {
      const Term *written = deduction->premises[j].term;
      if (written->op != OP_JUDGMENT ||
          term_operator(written) != term_operator(rule->premises[i]))
        continue;
      Trial trial = *start;
      trial.renaming = true;
      if (take_names(&trial.match, rule->premises[i], written) &&
          fit_rule(&trial))
        return true;
    }
  return false;
}

bool rule_fits(const Deduction *deduction, const Rule *rule, Indexes *indexes,
               Misfit *misfit) {
  const Term *stated = deduction->conclusion.term;
  if (judgment_of(rule->conclusion) != judgment_of(stated)) return false;
  for (size_t i = 0; i < rule->instance_count; i++) {
    const Trial start = {
        deduction, misfit,
        .match = {deduction->checker, indexes, &rule->instances[i], stated}};
    Trial trial = start;
    if (fit_rule(&trial) || (trial.progress && fit_renamed(&start)))
      return !failed(deduction->checker->context);
  }
  return false;
}
