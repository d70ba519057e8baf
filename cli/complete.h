// Finds the ways to finish a word, for the shells and for the REPL.
#ifndef ROSSER_CLI_COMPLETE_H
#define ROSSER_CLI_COMPLETE_H

#include "memory.h"
#include "rosser.h"

typedef struct {
  const char *word; // What is typed so far.
  size_t settled;   // How much of it comes before what is offered.
  Words matches;    // Whole words, each starting with `word`.
  Words summaries;  // One for each match.
  bool files;       // Whether a file's name would fit too.
} Completion;

// Keeps `lead` followed by `text` if that matches and is new.
void completion_offer(Completion *completion, const char *lead,
                      const char *text, const char *summary);

void complete_command(Completion *completion, const char *lead);

// The names of a command's options, and of the common ones.
void complete_option(Completion *completion, const char *lead,
                     const char *command);

void complete_value(Completion *completion, const RosserOptionInfo *option);

// Finishes the word that follows `words`, which follow the command.
void complete_argument(Completion *completion, const char *command,
                       char *const *words, size_t count);

void completion_free(Completion *completion);

// Serves the scripts in packaging/completions. `words` follow `rosser`, and the
// last is to be finished. Prints "MATCH\tSUMMARY" lines, and returns whether
// files would fit too.
bool complete_for_shell(char *const *words, size_t count);

#endif
