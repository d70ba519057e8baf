// Finds the definitions that a result equals. A definition may have no normal
// form, so each gets a budget, in proportion to what the result took.
#include "base/messages.h"
#include "machine/normal_form.h"
#include "syntax/alpha.h"

static const uint64_t BUILT_IN_WORK = 100000;
static const uint64_t USER_WORK = 100000000;
enum { WORK_FACTOR = 8, ETA_SLACK = 1000 };

static bool has_normal_form(const Machine *machine,
                            const Definition *definition, const Term *wanted,
                            Effort taken) {
  Context *context = machine->arena->context;
  Effort most = {definition->built_in ? BUILT_IN_WORK
                                      : USER_WORK + WORK_FACTOR * taken.work,
                 machine->eta ? 2 * taken.heads + ETA_SLACK : taken.heads};
  Effort spent;
  Arena before = *machine->arena;
  const Term *term = normal_form_within(
      machine, (Expression){definition->term, definition->index}, most, &spent);
  bool same = term && alpha_equal(context, term, wanted);
  arena_rewind(machine->arena, &before);
  // A definition that goes wrong is not the result, and no fault of this item.
  if (failed(context) && context->failure.status != STATUS_LIMIT)
    context->failure.status = STATUS_OK;
  if (!term && spent.work > most.work && !definition->built_in)
    warn(context, definition->term->span, NULL, WARNING_NAME_SKIPPED,
         definition->name->text);
  return same;
}

const Term *machine_names(const Machine *machine, Expression expression,
                          Text *names) {
  const Definitions *definitions = machine->definitions;
  Effort taken;
  const Term *result =
      normal_form_within(machine, expression, (Effort){0}, &taken);
  for (size_t i = 0; result && i < expression.visible; i++) {
    const Definition *definition = definitions->all.items[i];
    bool in_scope =
        definition ==
        definitions_find(definitions, definition->name, expression.visible);
    if (in_scope && definition->term &&
        has_normal_form(machine, definition, result, taken))
      text_format(names, "%s%s", names->length ? ", " : "",
                  definition->name->text);
    if (failed(machine->arena->context)) return NULL;
  }
  return result;
}
