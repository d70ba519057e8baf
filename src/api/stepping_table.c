// `step --table`.
#include "api/report.h"
#include "api/stepping.h"
#include "base/json.h"
#include "render/table.h"
#include "rules/folded.h"
#include "stepper/evaluation.h"
#include "stepper/knowledge.h"

enum { COLUMNS = 3 };

static void show_table(Call *call, const KnowledgeRows *rows) {
  Stepping *stepping = call->state;
  const char **cells =
      arena_allocate(call->arena, rows->count * COLUMNS * sizeof *cells);
  if (!cells) return;
  for (size_t i = 0; i < rows->count; i++) {
    cells[i * COLUMNS] = rows->items[i].target;
    cells[(i * COLUMNS) + 1] = rows->items[i].knowledge;
    cells[(i * COLUMNS) + 2] = rows->items[i].action;
  }
  Table table = {COLUMNS,
                 rows->count,
                 {"Target", "Knowledge", "Action"},
                 {false, false, true},
                 cells,
                 .ruled = true};
  Text out = document_item(&stepping->document);
  render_table(call->context, &out, &stepping->document.page, &table);
  report_output(call, STATUS_OK, &out);
}

static void write_steps(Text *fields, const KnowledgeRows *rows) {
  for (size_t i = 0; i + 1 < rows->count; i++) {
    const KnowledgeRow *row = &rows->items[i];
    stepping_open_step(fields, row->kind, row->rule, row[1].target);
    json_string_field(fields, "target", row->target);
    json_string_field(fields, "knowledge", row->knowledge);
    json_string_field(fields, "action", row->action);
    text_add_byte(fields, '}');
  }
}

bool stepping_show_table(void *owner, Expression expression, Span span) {
  Call *call = owner;
  Context *context = call->context;
  const Stepping *stepping = call->state;
  const Term *term = folded_link(call->arena, call->definitions, expression);
  const Derivation *derivation =
      term ? evaluation_derive(call->arena, stepping->system, term,
                               stepping->max_steps)
           : NULL;
  // The rows that lead up to a failure are shown before it.
  Diagnostic ending = context->failure;
  context->failure.status = STATUS_OK;
  const char *quote = stepping->document.page.format == FORMAT_TEXT ? "" : "`";
  KnowledgeRows rows = {0};
  Text fields = {.context = context};
  Text result = fields;
  if (derivation && knowledge_table(call->arena, stepping->system, derivation,
                                    call->style, quote, &rows)) {
    if (call->json) write_steps(&fields, &rows);
    if (call->json) text_add(&result, VECTOR_TOP(&rows).target);
    else show_table(call, &rows);
  }
  if (ending.status) context->failure = ending;
  if (call->json) stepping_close_steps(&fields);
  if (call->json) stepping_report(call, span, &result, &fields);
  VECTOR_FREE(context, &rows);
  return false;
}
