// Seeded IMP programs and Turing machines: `run`, the rules and the λ-terms
// agree on them.
#include <stdio.h>

#include "support/generate.h"
#include "support/library.h"

enum { PROGRAMS = 150, MACHINES = 200, PAIRS = 300 };

typedef struct {
  Generator generator;
  Text text;
} Writer;

static size_t below(Writer *writer, size_t bound) {
  return generate_below(&writer->generator, bound);
}

static void write_number(Writer *writer, size_t depth) {
  Text *text = &writer->text;
  if (!depth || !below(writer, 3)) {
    if (below(writer, 2)) text_add_byte(text, "xyz"[below(writer, 3)]);
    else text_format(text, "%zu", below(writer, 5));
    return;
  }
  text_add(text, below(writer, 8) ? "(" : "-(");
  write_number(writer, depth - 1);
  text_format(text, " %c ", "++--**/%"[below(writer, 8)]);
  write_number(writer, depth - 1);
  text_add_byte(text, ')');
}

static void write_condition(Writer *writer, size_t depth) {
  static const char *const relations[] = {"<", "<=", ">", ">=", "==", "!="};
  Text *text = &writer->text;
  text_add(text, below(writer, 6) ? "(" : "not (");
  if (depth && !below(writer, 3)) {
    write_condition(writer, depth - 1);
    text_add(text, below(writer, 2) ? " and " : " or ");
    write_condition(writer, depth - 1);
  } else {
    write_number(writer, 1);
    text_format(text, " %s ", relations[below(writer, COUNT_OF(relations))]);
    write_number(writer, 1);
  }
  text_add_byte(text, ')');
}

// Each loop has a counter of its own, so that it ends.
static void write_statement(Writer *writer, size_t depth) {
  Text *text = &writer->text;
  switch (depth ? below(writer, 4) : 0) {
  case 0:
    text_format(text, "%c = ", "xyz"[below(writer, 3)]);
    write_number(writer, 2);
    return;
  case 1:
    write_statement(writer, depth - 1);
    text_add(text, "; ");
    write_statement(writer, depth - 1);
    return;
  case 2:
    text_add(text, "if ");
    write_condition(writer, 1);
    text_add(text, " then ");
    write_statement(writer, depth - 1);
    text_add(text, " else ");
    write_statement(writer, depth - 1);
    break;
  default:
    text_format(text, "i%zu = 2; while i%zu > 0 and ", depth, depth);
    write_condition(writer, 1);
    text_format(text, " do i%zu = i%zu - 1; ", depth, depth);
    write_statement(writer, depth - 1);
  }
  text_add(text, " end");
}

// `x = 1` on each line becomes `{x ↦ 1, …}`, in quotes.
static void write_as_state(Text *out, const char *lines) {
  text_add(out, "\"{");
  for (; *lines; lines++)
    if (*lines == '=') text_add(out, "↦");
    else if (*lines == '\n') text_add(out, lines[1] ? ", " : "}\"");
    else text_add_byte(out, *lines);
}

static void expect_rules_agree(Rosser *rosser, const char *program,
                               const Reports *ran) {
  static const char *const commands[] = {
      "compare json timeout=0 state=x=3,y=-2,z=7 rules=imp-short-circuit",
      "compare json timeout=0 state=x=3,y=-2,z=7 rules=imp-steps"};
  char buffer[8192];
  Text wanted = TEXT_ON(buffer);
  if (ran->status) text_add(&wanted, "division by zero");
  else write_as_state(&wanted, ran->output);
  for (size_t i = 0; i < COUNT_OF(commands); i++) {
    Reports derived = library_run(rosser, commands[i], program);
    if (!strstr(derived.output, text_string(&wanted)))
      fail_msg("%s\n%s\n%s", program, buffer, derived.output);
  }
}

static void imp_runs_the_same_in_every_way(void **state) {
  Rosser *rosser = *state;
  char buffer[8192];
  Writer writer = {{.seed = 1}, TEXT_ON(buffer)};
  size_t ended = 0;
  for (size_t i = 0; i < PROGRAMS; i++) {
    writer.text.length = 0;
    write_statement(&writer, 3);
    const char *program = text_string(&writer.text);
    Reports ran = library_run(rosser, "run state=x=3,y=-2,z=7", program);
    Reports encoded =
        library_run(rosser, "run via=lambda state=x=3,y=-2,z=7", program);
    assert_int_equal(ran.status, encoded.status);
    assert_string_equal(ran.output, encoded.output);
    expect_rules_agree(rosser, program, &ran);
    ended += ran.status == ROSSER_YES;
  }
  assert_in_range(ended, PROGRAMS / 2, PROGRAMS - 1);
}

static RosserStatus compare_programs(Rosser *rosser, const char *first,
                                     const char *second) {
  RosserInput inputs[] = {{"a.imp", first, strlen(first)},
                          {"b.imp", second, strlen(second)}};
  rosser_on_report(rosser, NULL, NULL);
  return rosser_run(rosser, "equal", NULL, 0, inputs, COUNT_OF(inputs));
}

static void expect_same_runs(Rosser *rosser, Writer *writer, const char *first,
                             const char *second) {
  for (size_t i = 0; i < 20; i++) {
    char words[64];
    snprintf(words, sizeof words, "run state=i1=0,x=%d,y=%d,z=%d",
             (int)below(writer, 9) - 4, (int)below(writer, 9) - 4,
             (int)below(writer, 9) - 4);
    Reports a = library_run(rosser, words, first);
    Reports b = library_run(rosser, words, second);
    if (a.status != b.status || strcmp(a.output, b.output) != 0)
      fail_msg("%s\n%s\n%s", words, first, second);
  }
}

// Two statements, in either order, are often equal and often not.
static void programs_proved_equal_do_the_same(void **state) {
  Rosser *rosser = *state;
  char buffer[4096];
  Writer writer = {{.seed = 2}, TEXT_ON(buffer)};
  size_t verdicts[ROSSER_NO_VERDICT + 1] = {0};
  for (size_t i = 0; i < PAIRS; i++) {
    writer.text.length = 0;
    write_statement(&writer, i % 2);
    int split = (int)writer.text.length;
    write_statement(&writer, 0);
    const char *both = text_string(&writer.text);
    char first[sizeof buffer + 2];
    char second[sizeof buffer + 2];
    snprintf(first, sizeof first, "%.*s; %s", split, both, both + split);
    snprintf(second, sizeof second, "%s; %.*s", both + split, split, both);
    RosserStatus verdict = compare_programs(rosser, first, second);
    if (verdict == ROSSER_YES) expect_same_runs(rosser, &writer, first, second);
    verdicts[verdict]++;
  }
  assert_true(verdicts[ROSSER_YES] > PAIRS / 10);
  assert_true(verdicts[ROSSER_NO] > PAIRS / 10);
  assert_int_equal(verdicts[ROSSER_BAD_INPUT], 0);
}

static void write_machine(Writer *writer) {
  size_t states = 2 + below(writer, 3);
  size_t symbols = 2 + below(writer, 2);
  for (size_t row = 0; row < states * symbols; row++) {
    if (row && row % symbols == 0) text_add_byte(&writer->text, '_');
    int next = below(writer, 8) ? 'A' + (int)below(writer, states) : 'Z';
    if (!below(writer, 20)) text_add(&writer->text, "---");
    else
      text_format(&writer->text, "%zu%c%c", below(writer, symbols),
                  "LR"[below(writer, 2)], next);
  }
}

static void machines_run_the_same_as_their_terms(void **state) {
  Rosser *rosser = *state;
  char buffer[256];
  Writer writer = {{.seed = 3}, TEXT_ON(buffer)};
  size_t halted = 0;
  for (size_t i = 0; i < MACHINES; i++) {
    writer.text.length = 0;
    write_machine(&writer);
    const char *machine = text_string(&writer.text);
    Reports ran =
        library_run(rosser, "run json tape=1101 max-steps=100", machine);
    Reports encoded = library_run(
        rosser, "run json tape=1101 max-steps=100 via=lambda", machine);
    assert_string_equal(ran.output, encoded.output);
    halted += ran.status == ROSSER_YES;
  }
  assert_in_range(halted, MACHINES / 4, MACHINES - 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      LIBRARY_TEST(imp_runs_the_same_in_every_way),
      LIBRARY_TEST(programs_proved_equal_do_the_same),
      LIBRARY_TEST(machines_run_the_same_as_their_terms),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
