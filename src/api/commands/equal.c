#include "api/options.h"
#include "api/report.h"
#include "base/messages.h"
#include "machine/machine.h"
#include "syntax/alpha.h"

typedef struct {
  Expression sides[2];
  Span spans[2];
  size_t count;
} Operands;

static bool collect(void *owner, Expression expression, Span span) {
  Operands *operands = ((Call *)owner)->state;
  size_t index = operands->count++;
  if (index >= COUNT_OF(operands->sides)) return false;
  operands->sides[index] = expression;
  operands->spans[index] = span;
  return true;
}

static bool same_up_to_alpha(Call *call, const Expression *sides) {
  const Term *left =
      definitions_expand(call->arena, call->definitions, sides[0]);
  const Term *right =
      left ? definitions_expand(call->arena, call->definitions, sides[1])
           : NULL;
  return right && alpha_equal(call->context, left, right);
}

static bool are_equal(Call *call, const Expression *sides) {
  enum { BETA, ALPHA, BETA_ETA };
  size_t relation = option_choice(call, "up-to");
  if (relation == ALPHA) return same_up_to_alpha(call, sides);
  Machine machine = {call->arena, call->definitions, relation == BETA_ETA};
  return machine_convertible(&machine, sides[0], sides[1]);
}

static void compare(Call *call, const Operands *operands) {
  Arena before = *call->arena;
  context_begin(call->context);
  bool equal = are_equal(call, operands->sides);
  arena_rewind(call->arena, &before);
  Text verdict = {.context = call->context};
  text_add(&verdict, equal ? "equal" : "not equal");
  report_result(call, equal ? STATUS_OK : STATUS_NO, &verdict, NULL);
  if (failed(call->context)) report_failure(call, operands->spans[0], NULL);
}

static void run(Call *call) {
  Operands operands = {0};
  call->state = &operands;
  call_each_expression(call, collect);
  if (operands.count == 2) {
    compare(call, &operands);
  } else if (call->status == STATUS_OK) {
    fail(call->context, STATUS_BAD_INPUT, NO_SPAN, ERROR_EXPRESSION_COUNT,
         operands.count);
    hint(call->context, HINT_EXPRESSION_COUNT);
  }
  call->state = NULL;
}

static const RosserOptionInfo OPTIONS[] = {
    {"up-to", "beta|alpha|beta-eta", "what counts as the same"},
    {NULL, NULL, NULL},
};

const Command EQUAL_COMMAND = {
    {"equal", "say whether two terms are equal",
     "$ rosser equal --import church -e 'plus 2 3' -e '5'\n"
     "equal\n"
     "$ rosser equal --up-to beta-eta -e '\\x. f x' -e 'f'\n"
     "equal\n"
     "$ rosser equal --up-to alpha -e '\\x. x' -e '\\y. y'\n"
     "equal\n"},
    30,
    OPTIONS,
    run,
};
