// `step --choose`.
#include <inttypes.h>
#include <stdlib.h>

#include "api/stepping.h"
#include "base/json.h"
#include "stepper/messages.h"
#include "stepper/redexes.h"

Outcome stepping_move_as_chosen(Stepper *stepper, const char **choices,
                                Move *move) {
  Context *context = stepper->arena->context;
  if (!**choices) return OUTCOME_VALUE;
  char *end = NULL;
  uint64_t number = strtoull(*choices, &end, 10);
  *choices = end + (*end == ',');
  if (!number) return stepper_move_at(stepper, (Path){0}, move);
  Redexes redexes = {0};
  if (redexes_find(stepper, &redexes) && number > redexes.count)
    fail(context, STATUS_BAD_INPUT, NO_SPAN, ERROR_NO_SUCH_REDEX, number,
         term_brief(context, stepper->term).text, redexes.count);
  Outcome outcome =
      failed(context)
          ? OUTCOME_STOPPED
          : stepper_move_at(stepper, redexes.items[number - 1].from, move);
  VECTOR_FREE(context, &redexes);
  return outcome;
}

static void write_object(Call *call, Text *out, const Redex *redex) {
  Text text = {.context = call->context};
  Range range;
  if (stepping_print_move(call, &redex->move, &text, &range)) {
    text_format(out, "{\"kind\": \"%s\"", stepping_kind_name(redex->move.kind));
    json_string_field(out, "rule", redex->move.rule);
    stepping_write_span(out, text_string(&text), range);
    text_format(out, ", \"next\": %s}", redex->next ? "true" : "false");
  }
  text_free(&text);
}

static void write_line(Call *call, Text *out, const Redex *redex,
                       size_t number) {
  const Stepping *stepping = call->state;
  const Page *page = &stepping->document.page;
  const char *quote = page->format == FORMAT_TEXT ? "" : "`";
  Text line = {.context = call->context};
  text_format(&line, "%zu: %s", number, quote);
  term_print(call->context, &line,
             path_follow(redex->move.before, redex->move.redex), call->style);
  text_format(&line, "%s  by %s%s", quote, redex->move.rule,
              redex->next ? " (next)" : "");
  if (!failed(call->context)) page_note(out, page, text_string(&line));
  text_free(&line);
}

void stepping_list_redexes(Call *call, const Stepper *stepper, Text *out) {
  Redexes redexes = {0};
  if (!redexes_find(stepper, &redexes)) redexes.count = 0;
  if (call->json) text_add(out, ", \"redexes\": [");
  for (size_t i = 0; i < redexes.count && !failed(call->context); i++) {
    if (call->json && i) text_add(out, ", ");
    if (call->json) write_object(call, out, &redexes.items[i]);
    else write_line(call, out, &redexes.items[i], i + 1);
  }
  if (call->json) text_add_byte(out, ']');
  VECTOR_FREE(call->context, &redexes);
}
