#include "api/options.h"
#include "api/report.h"
#include "machine/machine.h"

static bool evaluate(void *owner, Expression expression, Span span) {
  (void)span;
  Call *call = owner;
  Machine machine = {call->arena, call->definitions, false};
  Strategy strategy = (Strategy)option_choice(call, "strategy");
  report_term(call, machine_run(&machine, expression, strategy));
  return false;
}

static void run(Call *call) { call_each_expression(call, evaluate); }

// The strategies are in the order of Strategy.
static const RosserOptionInfo OPTIONS[] = {
    {"strategy", "cbv|cbn|need", "call by value, by name or by need"},
    {NULL, NULL, NULL},
};

const Command RUN_COMMAND = {
    {"run", "find the value of a program",
     "$ rosser run -e 'let rec f n = if n < 2 then 1 else n * f (n - 1) in f "
     "21'\n"
     "51090942171709440000\n"
     "$ rosser run -e '(x -> y -> x + y) 42'\n"
     "λy. 42 + y\n"
     "$ rosser run --strategy cbn -e '(\\x. 1) (1 / 0)'\n"
     "1\n"},
    20,
    OPTIONS,
    run,
};
