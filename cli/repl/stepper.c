#include "repl/stepper.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalog.h"
#include "interrupt.h"
#include "repl/redexes.h"

enum { LONGEST_RUN = 100 };

static const char KEYS[] =
    "a number picks that redex, Enter the next one; b goes back, r runs on,\n"
    "p prints a worked answer, and q leaves";

typedef struct {
  Repl *repl;
  Request *request;
  struct {
    long *items; // 0 is the strategy's own choice.
    size_t count;
  } choices;
  cJSON *trace; // The library's answer for those choices.
  RosserStatus status;
} Stepper;

static int count_of(const Stepper *stepper, const char *field) {
  return cJSON_GetArraySize(cJSON_GetObjectItem(stepper->trace, field));
}

static RosserStatus replay(Stepper *stepper, const char *name,
                           const char *value) {
  Buffer list = {0};
  buffer_add_text(&list, "");
  for (size_t i = 0; i < stepper->choices.count; i++) {
    char number[32];
    snprintf(number, sizeof number, "%s%ld", i ? "," : "",
             stepper->choices.items[i]);
    buffer_add_text(&list, number);
  }
  Arguments *arguments = &stepper->request->arguments;
  LIST_ADD(&arguments->options, (RosserOption){"choose", list.bytes});
  LIST_ADD(&arguments->options, (RosserOption){name, value});
  Workspace *workspace = &stepper->repl->workspace;
  RosserStatus status = stepper->trace
                            ? terminal_run(workspace->terminal, arguments)
                            : workspace_run(workspace, stepper->request);
  arguments->options.count -= 2;
  buffer_free(&list);
  return status;
}

// Choices that the reduction did not reach are dropped.
static void refresh(Stepper *stepper) {
  Terminal *terminal = stepper->repl->workspace.terminal;
  Buffer output = {0};
  terminal->captured = &output;
  stepper->status = replay(stepper, "json", NULL);
  terminal->captured = NULL;
  cJSON_Delete(stepper->trace);
  stepper->trace = cJSON_Parse(output.bytes);
  buffer_free(&output);
  size_t made = (size_t)count_of(stepper, "steps");
  if (made < stepper->choices.count) stepper->choices.count = made;
}

// Shows the terms from the one after `steps` steps to the last.
static void show_from(const Stepper *stepper, size_t steps) {
  bool ascii = settings_include(&stepper->repl->settings, "ascii") ||
               request_has_option(stepper->request, "ascii");
  const cJSON *all = cJSON_GetObjectItem(stepper->trace, "steps");
  const char *term = json_text(stepper->trace, "term");
  if (!steps) show_term(NULL, term, ascii);
  size_t number = 0;
  for (const cJSON *step = all ? all->child : NULL; step; step = step->next) {
    term = json_text(step, "term");
    if (++number >= steps) show_term(json_text(step, "kind"), term, ascii);
  }
  if (count_of(stepper, "redexes"))
    show_redexes(term, cJSON_GetObjectItem(stepper->trace, "redexes"), ascii);
  else
    printf("No redex is left, after %zu move%s.\n", number,
           number == 1 ? "" : "s");
}

static void advance(Stepper *stepper, long choice, size_t times) {
  size_t before = stepper->choices.count;
  while (times--) LIST_ADD(&stepper->choices, choice);
  refresh(stepper);
  size_t now = stepper->choices.count;
  if (stepper->trace) show_from(stepper, now > before ? before + 1 : now);
}

static void go_back(Stepper *stepper) {
  if (stepper->choices.count) stepper->choices.count--;
  advance(stepper, 0, 0);
}

static void pick(Stepper *stepper, const char *word) {
  char *end = NULL;
  long number = strtol(word, &end, 10);
  if (*end) console_error("the stepper does not know `%s`", word, KEYS);
  else if (number < 1 || number > count_of(stepper, "redexes"))
    console_error("no redex has the number %s", word, KEYS);
  else advance(stepper, number, 1);
}

static bool starts(const char *command, const char *word) {
  return strncmp(command, word, strlen(word)) == 0;
}

// Returns whether to go on.
static bool obey(Stepper *stepper, const char *word) {
  if (starts("next", word) && !count_of(stepper, "redexes")) return false;
  if (starts("next", word)) advance(stepper, 0, 1);
  else if (starts("back", word) || starts("undo", word)) go_back(stepper);
  else if (starts("run", word)) advance(stepper, 0, LONGEST_RUN);
  else if (starts("print", word)) replay(stepper, "format", "outline");
  else if (starts("help", word) || starts("?", word)) puts(KEYS);
  else if (starts("quit", word)) return false;
  else pick(stepper, word);
  return true;
}

static bool take_turn(Stepper *stepper) {
  Console *console = &stepper->repl->console;
  Buffer line = {0};
  Words words = {0};
  bool going = console_read(console, "step> ", &line) == LINE_READ &&
               !console_keep_command(console, &line);
  if (going) words_split(&words, line.bytes);
  going = going && obey(stepper, words.count ? words.items[0] : "");
  words_free(&words);
  buffer_free(&line);
  return going && terminal_flush(stepper->repl->workspace.terminal);
}

RosserStatus stepper_run(Repl *repl, Request *request) {
  Stepper stepper = {repl, request};
  refresh(&stepper);
  if (cJSON_HasObjectItem(stepper.trace, "term")) {
    console_remark(&repl->console, "Here %s.\n", KEYS);
    show_from(&stepper, 0);
    while (stepper.trace && take_turn(&stepper)) continue;
  }
  cJSON_Delete(stepper.trace);
  free(stepper.choices.items);
  return stepper.status;
}
