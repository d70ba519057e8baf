// The commands that only the REPL has.
#ifndef ROSSER_CLI_REPL_BUILTINS_H
#define ROSSER_CLI_REPL_BUILTINS_H

#include "repl/repl.h"

typedef struct {
  const char *name, *operands, *summary;
  // Either it takes words,
  RosserStatus (*run)(Repl *repl, const Words *words);
  // or it takes what a command of the library takes.
  const char *like;
  RosserStatus (*run_request)(Repl *repl, Request *request);
} Builtin;

extern const Builtin BUILTINS[]; // Ends with a NULL name.

// The name of the command that `word` is or starts, the library's coming
// first; or NULL.
const char *command_named(const char *word);

// NULL for a command of the library.
const Builtin *builtin_named(const char *name);

// Does what `:set name value` does. `value` may be NULL.
RosserStatus builtin_set(Repl *repl, const char *name, const char *value);

// A Completer, whose owner is a Repl.
void complete_line(void *owner, const char *line, Completion *completion);

#endif
