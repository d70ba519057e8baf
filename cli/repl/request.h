// What follows a command's name at the prompt: options, then text or files.
#ifndef ROSSER_CLI_REPL_REQUEST_H
#define ROSSER_CLI_REPL_REQUEST_H

#include "arguments.h"
#include "memory.h"

typedef struct {
  Arguments arguments;
  Words strings; // Those that the arguments point to.
  Buffer text;   // What is left without the options.
} Request;

// Splits at spaces. Quotes keep a word whole, and `~/` is the home folder.
void words_split(Words *words, const char *text);

// In any letter case.
bool has_ending(const char *path, const char *ending);

static inline Request request_for(const char *command) {
  return (Request){.arguments.command = command};
}

// These copy their strings.
void request_add_option(Request *request, const char *name, const char *value);
void request_add_file(Request *request, const char *path);

// Takes the text as it is. Call this or request_parse(), once.
void request_add_text(Request *request, const char *text, size_t length);

// Takes out the command's options, wherever they stand on the first line. The
// rest is its input: files if every word looks like one, and otherwise text.
void request_parse(Request *request, const char *text, size_t length);

bool request_has_option(const Request *request, const char *name);

void request_free(Request *request);

#endif
