// The library as a WebAssembly module; src/library.ts is the other side. Text
// comes in as files of an in-memory folder, so only words need to be passed.
#include <stdlib.h>
#include <string.h>

#include "rosser.h"

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(name)))
#define IMPORT(name) __attribute__((import_module("page"), import_name(name)))
#else
#define EXPORT(name)
#define IMPORT(name)
#endif

IMPORT("output") void page_output(const char *text);
IMPORT("problem")
void page_problem(bool warning, RosserStatus status, const char *message,
                  const char *hint, const char *file, size_t line,
                  size_t column, size_t width);

EXPORT("allocate") char *bridge_allocate(size_t size);
EXPORT("run")
RosserStatus bridge_run(const char *words, size_t option_count,
                        size_t input_count, size_t columns);

static void pass_on(void *user, const RosserReport *report) {
  (void)user;
  if (report->kind == ROSSER_OUTPUT) page_output(report->text);
  else
    page_problem(report->kind == ROSSER_WARNING, report->status,
                 report->message, report->hint, report->file, report->line,
                 report->column, report->width);
}

static const char *next_word(const char **words) {
  const char *word = *words;
  *words += strlen(word) + 1;
  return word;
}

// A value is "=" and its text, or else is empty and stands for none.
static RosserOption next_option(const char **words) {
  const char *name = next_word(words);
  const char *value = next_word(words);
  return (RosserOption){name, *value ? value + 1 : NULL};
}

char *bridge_allocate(size_t size) { return malloc(size); }

// words = command { name value } { path }, each ending in a NUL
RosserStatus bridge_run(const char *words, size_t option_count,
                        size_t input_count, size_t columns) {
  RosserOption *options = calloc(option_count + 1, sizeof *options);
  RosserInput *inputs = calloc(input_count + 1, sizeof *inputs);
  Rosser *rosser = rosser_new();
  RosserStatus status = ROSSER_NO_VERDICT;
  if (options && inputs && rosser) {
    const char *command = next_word(&words);
    for (size_t i = 0; i < option_count; i++) options[i] = next_option(&words);
    for (size_t i = 0; i < input_count; i++) inputs[i].name = next_word(&words);
    rosser_on_report(rosser, pass_on, NULL);
    rosser_set_display(rosser, false, false, columns);
    status =
        rosser_run(rosser, command, options, option_count, inputs, input_count);
  }
  rosser_free(rosser);
  free(inputs);
  free(options);
  return status;
}
