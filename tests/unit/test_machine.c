// The machine agrees with the plain reducer, on seeded random terms, and still
// does when the collector runs at every allocation.
#include <stdlib.h>

#include "support/generate.h"
#include "support/library.h"
#include "support/reference.h"

enum { TRIES = 3000 };

// One term, parsed from its text so that it has places.
typedef struct {
  Rosser *rosser;
  Machine machine;
  Generator *generator;
  const char *text;
  Expression expression;
} Trial;

// Returns whether the trial decided anything.
typedef bool Property(Trial *trial, Strategy strategy);

static void require(const Trial *trial, bool holds, const char *what) {
  if (!holds)
    fail_msg("%s: %s\n%s", what, trial->text,
             trial->rosser->context.failure.message);
}

static bool agrees_on_error(Trial *trial, const Term *got, Reduction expected) {
  const Diagnostic *failure = &trial->rosser->context.failure;
  require(trial, !got && failure->status == STATUS_NO, "no error");
  if (expected.blamed.start)
    require(trial, failure->span.start == expected.blamed.start, "wrong place");
  return true;
}

// Compares what the printed result means, so that wrong names show.
static void agrees_on_result(Trial *trial, const Term *got,
                             const Plain *expected) {
  require(trial, got, "no result");
  const char *text = library_print(trial->rosser, got, false);
  got = library_parse(trial->rosser, text);
  require(trial,
          got && plain_equal(plain_of(trial->machine.arena, got), expected),
          text);
}

static bool same_value(Trial *trial, Strategy strategy) {
  Reduction expected =
      reference_reduce(trial->machine.arena, trial->expression.term, strategy);
  if (expected.verdict == REFERENCE_GAVE_UP) return false;
  const Term *got = machine_run(&trial->machine, trial->expression, strategy);
  if (expected.verdict == REFERENCE_ERROR)
    return agrees_on_error(trial, got, expected);
  // By need, a function shows the arguments that happen to be evaluated.
  if (strategy == STRATEGY_BY_NEED && plain_size(expected.result) > 1)
    require(trial, got && got->op != OP_CONSTANT, "not a function");
  else agrees_on_result(trial, got, expected.result);
  return true;
}

static bool same_normal_form(Trial *trial, Strategy strategy) {
  Arena *arena = trial->machine.arena;
  Reduction expected =
      reference_reduce(arena, trial->expression.term, strategy);
  if (expected.verdict == REFERENCE_GAVE_UP) return false;
  const Term *got = machine_normal_form(&trial->machine, trial->expression);
  if (expected.verdict == REFERENCE_ERROR)
    return agrees_on_error(trial, got, expected);
  agrees_on_result(trial, got, expected.result);
  uint64_t size = 0;
  require(trial,
          machine_size(&trial->machine, trial->expression, &size) &&
              size == plain_size(expected.result),
          "wrong size");
  require(trial,
          machine_convertible(&trial->machine, trial->expression,
                              (Expression){got, 0}),
          "not equal to its normal form");
  trial->machine.eta = true;
  got = machine_normal_form(&trial->machine, trial->expression);
  agrees_on_result(trial, got, plain_eta_reduced(arena, expected.result));
  require(trial,
          machine_convertible(&trial->machine, (Expression){got, 0},
                              trial->expression),
          "not equal to its η-normal form");
  return true;
}

static bool same_verdict(Trial *trial, Strategy strategy) {
  Arena *arena = trial->machine.arena;
  Expression other = {generate_term(trial->generator, 8), 0};
  Reduction left = reference_reduce(arena, trial->expression.term, strategy);
  Reduction right = reference_reduce(arena, other.term, strategy);
  if (left.verdict != REFERENCE_RESULT || right.verdict != REFERENCE_RESULT)
    return false;
  require(trial,
          machine_convertible(&trial->machine, trial->expression, other) ==
              plain_equal(left.result, right.result),
          "wrong β verdict");
  trial->machine.eta = true;
  require(trial,
          machine_convertible(&trial->machine, trial->expression, other) ==
              plain_equal(plain_eta_reduced(arena, left.result),
                          plain_eta_reduced(arena, right.result)),
          "wrong βη verdict");
  return true;
}

static void check(Rosser *rosser, Property *property, Strategy strategy,
                  Language language, size_t largest) {
  // A longer search: ROSSER_TRIES=1000000 build/tests/unit/test_machine
  const char *wanted = getenv("ROSSER_TRIES");
  size_t tries = wanted ? strtoul(wanted, NULL, 10) : TRIES;
  Generator generator = {&rosser->arena, 1 + strategy, language,
                         strategy == STRATEGY_NORMAL};
  rosser->context.timeout = 20;
  context_begin(&rosser->context);
  size_t decided = 0;
  for (size_t i = 0; i < tries; i++) {
    const Term *term =
        generate_term(&generator, 2 + generate_below(&generator, largest));
    const char *text = library_print(rosser, term, false);
    Trial trial = {rosser,
                   {&rosser->arena, &rosser->definitions},
                   &generator,
                   text,
                   {library_parse(rosser, text), 0}};
    for (int stress = 0; stress < 2; stress++) {
      rosser->context.collect_always = stress;
      trial.machine.eta = false;
      decided += property(&trial, strategy);
      context_begin(&rosser->context);
    }
    arena_free(&rosser->arena);
  }
  assert_true(decided > tries);
}

static void pure_normal_forms(void **state) {
  check(*state, same_normal_form, STRATEGY_NORMAL, GENERATE_PURE, 50);
}

static void normal_forms_of_programs(void **state) {
  check(*state, same_normal_form, STRATEGY_NORMAL, GENERATE_PROGRAMS, 50);
}

static void convertibility(void **state) {
  check(*state, same_verdict, STRATEGY_NORMAL, GENERATE_PURE, 8);
}

static void values(void **state) {
  for (Strategy strategy = STRATEGY_BY_VALUE; strategy < STRATEGY_NORMAL;
       strategy++) {
    check(*state, same_value, strategy, GENERATE_PURE, 50);
    check(*state, same_value, strategy, GENERATE_PROGRAMS, 80);
  }
}

static void expect_under_stress(Rosser *rosser, const char *program,
                                const char *output) {
  static const char *const commands[] = {"run", "run strategy=cbn",
                                         "run strategy=need", "nf"};
  for (size_t i = 0; i < 2 * COUNT_OF(commands); i++) {
    rosser->context.collect_always = i % 2;
    assert_string_equal(library_run(rosser, commands[i / 2], program).output,
                        output);
  }
}

static void blobs_survive_collections(void **state) {
  expect_under_stress(
      *state,
      "let rec f n s = if n == 0 then s else f (n - 1) (s ^ \"ab\")\n"
      "let rec g n = if n == 0 then 1 else 4294967296 * g (n - 1)\n"
      "big = g 9\n"
      "len (f 20 \"\") + big / g 8 + big % 7 * 0.5",
      "4294967336.5\n");
}

// More variables than a closure holds, used from inside nested closures.
static void chained_variables(void **state) {
  enum { COUNT = 100 };
  char buffer[8192];
  Text text = TEXT_ON(buffer);
  text_add(&text, "id = λx. x\n");
  text_add(&text, "let zero = id 0 in ");
  for (int i = 0; i < COUNT; i++)
    text_format(&text,
                i % 3 ? "let v%d = id %d in " : "let rec v%d u = %d + zero in ",
                i, i);
  text_add(&text, "(id (λk. id (λw. ");
  for (int i = 0; i < COUNT; i++)
    text_format(&text, i % 3 ? "id (v%d + " : "id (v%d 0 + ", i);
  text_add(&text, "k + w");
  text_repeat(&text, ")", COUNT);
  text_add(&text, "))) 20 30");
  expect_under_stress(*state, text_string(&text), "5000\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      LIBRARY_TEST(pure_normal_forms),
      LIBRARY_TEST(normal_forms_of_programs),
      LIBRARY_TEST(convertibility),
      LIBRARY_TEST(values),
      LIBRARY_TEST(blobs_survive_collections),
      LIBRARY_TEST(chained_variables),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
