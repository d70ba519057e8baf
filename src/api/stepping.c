#include "api/stepping.h"

#include <inttypes.h>
#include <stdio.h>

#include "api/derivation.h"
#include "api/report.h"
#include "base/json.h"
#include "rules/folded.h"

static const char STEPS_FIELD[] = ", \"steps\": [";

void stepping_open_step(Text *fields, StepKind kind, const char *rule,
                        const char *term) {
  static const char *const kinds[] = {[STEP_BETA] = "beta",
                                      [STEP_ALPHA] = "alpha",
                                      [STEP_DEFINITION] = "def",
                                      [STEP_DELTA] = "delta"};
  text_format(fields, "%s{\"kind\": \"%s\"",
              fields->length ? ", " : STEPS_FIELD, kinds[kind]);
  json_string_field(fields, "rule", rule);
  json_string_field(fields, "term", term);
}

void stepping_report(Call *call, Span span, Text *result, Text *fields) {
  if (!fields->length) text_add(fields, STEPS_FIELD);
  text_add_byte(fields, ']');
  if (!failed(call->context)) report_result(call, STATUS_OK, result, fields);
  if (failed(call->context)) report_failure(call, span, fields);
  text_free(result);
  text_free(fields);
}

static void report_json(Call *call, Stepper *stepper, Span span) {
  Text fields = {.context = call->context};
  Text term = fields;
  Move move;
  while (stepper_next(stepper, &move) == OUTCOME_STEPPED) {
    term.length = 0;
    if (!term_print(call->context, &term, stepper->term, call->style)) break;
    stepping_open_step(&fields, move.kind, move.rule, text_string(&term));
    text_add_byte(&fields, '}');
  }
  term.length = 0;
  if (!failed(call->context))
    term_print(call->context, &term, stepper->term, call->style);
  stepping_report(call, span, &term, &fields);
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

static void show_line(Call *call, Trace *trace, Text *out, const Move *move) {
  Arena before = *call->arena;
  size_t mark[2] = {0, 0};
  PrintStyle style = call->style;
  style.mark = mark;
  const Term *term =
      move->rule ? single_out(call->arena, move, &style.marked) : move->before;
  Text text = {.context = call->context};
  if (term && term_print(call->context, &text, term, style))
    trace_add(
        trace, out,
        &(TraceLine){
            text_string(&text), {mark[0], mark[1]}, move->rule, move->kind});
  text_free(&text);
  arena_rewind(call->arena, &before);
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

static void send(Call *call, Text *out) {
  if (out->length) report_output(call, STATUS_OK, out);
}

static void show_steps(Call *call, Stepper *stepper, Trace *trace) {
  Stepping *stepping = call->state;
  Context *context = call->context;
  Text out = document_item(&stepping->document);
  Move move;
  while (!failed(context) && stepper_next(stepper, &move) == OUTCOME_STEPPED) {
    if (stepping->trees) show_tree(call, &out, &move);
    else show_line(call, trace, &out, &move);
    send(call, &out);
  }
  text_free(&out);
  // Whatever ended the reduction, it gets its last term and a proper end.
  Diagnostic ending = context->failure;
  context_begin(context);
  if (!stepping->trees)
    show_line(call, trace, &out, &(Move){.before = stepper->term});
  send(call, &out);
  text_free(&out);
  if (!ending.status) ending = context->failure;
  context_begin(context);
  trace_finish(trace, &out);
  if (ending.status != STATUS_LIMIT) show_counts(trace->page, &out, stepper);
  send(call, &out);
  text_free(&out);
  if (ending.status) context->failure = ending;
}

bool stepping_show_trace(void *owner, Expression expression, Span span) {
  Call *call = owner;
  Stepping *stepping = call->state;
  Stepper stepper = {call->arena, stepping->system,
                     folded_link(call->arena, call->definitions, expression),
                     stepping->policy, stepping->max_steps};
  if (!stepper.term) return false;
  char name[32];
  snprintf(name, sizeof name, "r%zu", ++stepping->items);
  Trace trace = {call->context,
                 &stepping->document.page,
                 {name, stepping->system->name->text}};
  if (call->json) report_json(call, &stepper, span);
  else show_steps(call, &stepper, &trace);
  stepper_free(&stepper);
  return false;
}
