#include "api/stepping.h"

#include <inttypes.h>
#include <stdio.h>

#include "api/derivation.h"
#include "api/languages.h"
#include "api/report.h"
#include "base/json.h"
#include "base/unicode.h"
#include "rules/folded.h"

static const char STEPS_FIELD[] = ", \"steps\": [";

const char *stepping_kind_name(StepKind kind) {
  static const char *const kinds[] = {[STEP_BETA] = "beta",
                                      [STEP_ALPHA] = "alpha",
                                      [STEP_DEFINITION] = "def",
                                      [STEP_DELTA] = "delta"};
  return kinds[kind];
}

void stepping_open_step(Text *fields, StepKind kind, const char *rule,
                        const char *term) {
  text_format(fields, "%s{\"kind\": \"%s\"",
              fields->length ? ", " : STEPS_FIELD, stepping_kind_name(kind));
  json_string_field(fields, "rule", rule);
  json_string_field(fields, "term", term);
}

void stepping_write_span(Text *fields, const char *text, Range range) {
  text_format(fields, ", \"span\": [%zu, %zu]",
              unicode_count(text, range.start), unicode_count(text, range.end));
}

void stepping_close_steps(Text *fields) {
  if (!fields->length) text_add(fields, STEPS_FIELD);
  text_add_byte(fields, ']');
}

void stepping_report(Call *call, Span span, Text *result, Text *fields) {
  if (!failed(call->context)) report_result(call, STATUS_OK, result, fields);
  if (failed(call->context)) report_failure(call, span, fields);
  text_free(result);
  text_free(fields);
}

// The printer finds a node by its address, and a subterm may stand in several
// places, so the redex is replaced by a copy of itself.
static const Term *single_out(Arena *arena, const Move *move,
                              const Term **redex) {
  const Term *node = path_follow(move->before, move->redex);
  size_t slots = node->arity + op_is_declared(node->op);
  if (term_operator(node)->leaf != LEAF_NONE)
    slots = node->op == OP_DEFINED ? DEFINED_SLOTS : 1;
  *redex = arena_copy(arena, node, sizeof *node + (slots * sizeof(Slot)));
  return path_replace(arena, move->before, move->redex, *redex);
}

bool stepping_print_move(Call *call, const Move *move, Text *text,
                         Range *redex) {
  Arena before = *call->arena;
  size_t mark[2] = {0, 0};
  PrintStyle style = call->style;
  style.mark = mark;
  const Term *term =
      move->rule ? single_out(call->arena, move, &style.marked) : move->before;
  text->length = 0;
  bool printed = term && term_print(call->context, text, term, style);
  *redex = (Range){mark[0], mark[1]};
  arena_rewind(call->arena, &before);
  return printed;
}

// `choices` is what is left of --choose, or NULL.
static bool moves(Stepper *stepper, const char **choices, Move *move) {
  Outcome outcome = *choices ? stepping_move_as_chosen(stepper, choices, move)
                             : stepper_next(stepper, move);
  return outcome == OUTCOME_STEPPED;
}

static void write_steps(Call *call, Stepper *stepper, Text *fields) {
  const char *choices = ((Stepping *)call->state)->choices;
  Text before = {.context = call->context};
  Text after = before;
  Move move;
  Range redex;
  while (moves(stepper, &choices, &move) &&
         stepping_print_move(call, &move, &before, &redex)) {
    after.length = 0;
    if (!term_print(call->context, &after, stepper->term, call->style)) break;
    stepping_open_step(fields, move.kind, move.rule, text_string(&after));
    stepping_write_span(fields, text_string(&before), redex);
    text_add_byte(fields, '}');
  }
  stepping_close_steps(fields);
  text_free(&before);
  text_free(&after);
}

static void report_json(Call *call, Stepper *stepper, Span span) {
  Context *context = call->context;
  Text fields = {.context = context};
  Text term = fields;
  term_print(context, &term, stepper->term, call->style);
  write_steps(call, stepper, &fields);
  json_string_field(&fields, "term", text_string(&term));
  term.length = 0;
  if (!failed(context)) term_print(context, &term, stepper->term, call->style);
  size_t whole = fields.length;
  if (!failed(context) && ((Stepping *)call->state)->choices)
    stepping_list_redexes(call, stepper, &fields);
  if (failed(context)) fields.length = size_min(whole, fields.length);
  stepping_report(call, span, &term, &fields);
}

static void show_line(Call *call, Trace *trace, Text *out, const Move *move) {
  Text text = {.context = call->context};
  Range redex;
  if (stepping_print_move(call, move, &text, &redex))
    trace_add(trace, out,
              &(TraceLine){text_string(&text), redex, move->rule, move->kind});
  text_free(&text);
}

static void show_tree(Call *call, Text *out, const Move *move) {
  const Stepping *stepping = call->state;
  if (!move->derivation) return;
  Arena before = *call->arena;
  const Proof *proof = proof_of_derivation(call, move->derivation);
  if (proof)
    render_proof(call->context, out, &stepping->document.page, proof,
                 (Heading){0});
  text_add_byte(out, '\n');
  arena_rewind(call->arena, &before);
}

static void write_count(Text *out, const char *before, uint64_t count,
                        const char *noun) {
  text_format(out, "%s%" PRIu64 " %s%s", before, count, noun,
              count == 1 ? "" : "s");
}

static void show_counts(const Page *page, Text *out, const Stepper *stepper) {
  const uint64_t *counts = stepper->counts;
  char buffer[200];
  Text note = TEXT_ON(buffer);
  write_count(&note, "", stepper_steps(stepper), "step");
  if (counts[STEP_BETA] && counts[STEP_DELTA])
    text_format(&note, " (%" PRIu64 " %s)", counts[STEP_BETA],
                page->ascii ? "beta" : "β");
  if (counts[STEP_ALPHA])
    write_count(&note, ", ", counts[STEP_ALPHA], "renaming");
  if (counts[STEP_DEFINITION])
    write_count(&note, ", ", counts[STEP_DEFINITION], "unfolding");
  page_note(out, page, text_string(&note));
}

void stepping_send(Call *call, Text *out) {
  if (out->length) report_output(call, STATUS_OK, out);
}

static void show_steps(Call *call, Stepper *stepper, Trace *trace) {
  Stepping *stepping = call->state;
  Context *context = call->context;
  Text out = document_item(&stepping->document);
  const char *choices = stepping->choices;
  Move move;
  while (!failed(context) && moves(stepper, &choices, &move)) {
    if (stepping->trees) show_tree(call, &out, &move);
    else show_line(call, trace, &out, &move);
    stepping_send(call, &out);
  }
  text_free(&out);
  // Whatever ended the reduction, it gets its last term and a proper end.
  Diagnostic ending = context->failure;
  context_begin(context);
  if (!stepping->trees)
    show_line(call, trace, &out, &(Move){.before = stepper->term});
  stepping_send(call, &out);
  text_free(&out);
  if (!ending.status) ending = context->failure;
  context_begin(context);
  trace_finish(trace, &out);
  if (ending.status != STATUS_LIMIT) show_counts(trace->page, &out, stepper);
  if (choices && !ending.status) stepping_list_redexes(call, stepper, &out);
  stepping_send(call, &out);
  text_free(&out);
  if (ending.status) context->failure = ending;
}

static void show(Call *call, const System *system, const Term *term,
                 Span span) {
  Stepping *stepping = call->state;
  if (!term) return;
  Stepper stepper = {call->arena, system, term, stepping->policy,
                     stepping->max_steps};
  char name[32];
  snprintf(name, sizeof name, "r%zu", ++stepping->items);
  Trace trace = {
      call->context, &stepping->document.page, {name, system->name->text}};
  if (call->json) report_json(call, &stepper, span);
  else show_steps(call, &stepper, &trace);
  stepper_free(&stepper);
}

bool stepping_show_trace(void *owner, Expression expression, Span span) {
  Call *call = owner;
  show(call, ((Stepping *)call->state)->system,
       folded_link(call->arena, call->definitions, expression), span);
  return false;
}

bool stepping_show_imp(Loader *loader, const Term *program, State *state) {
  static const char *const for_lambda[] = {"strategy", "table", "rename", NULL};
  Call *call = loader->owner;
  Stepping *stepping = call->state;
  if (!languages_refuse_options(call, program->span, LANGUAGE_IMP,
                                LANGUAGE_LAMBDA, for_lambda))
    return false;
  const System *system =
      languages_imp_system(call, &stepping->book, "imp-steps");
  if (system)
    show(call, system, languages_configuration(call, program, state),
         program->span);
  return false;
}
