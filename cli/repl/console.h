// Where the REPL's lines come from: the editor, a plain terminal, or a pipe.
#ifndef ROSSER_CLI_REPL_CONSOLE_H
#define ROSSER_CLI_REPL_CONSOLE_H

#include "repl/editor.h"

typedef struct {
  Input input;
  Editor *editor; // NULL where lines cannot be edited.
  Buffer kept;
  bool interactive; // Only then are there prompts and remarks.
} Console;

typedef enum { LINE_READ, LINE_ENDED, LINE_INTERRUPTED } LineOutcome;

void console_open(Console *console, Completer *completer, void *owner);
void console_close(Console *console);

// Adds the next line to `line`, without its ending.
LineOutcome console_read(Console *console, const char *prompt, Buffer *line);

bool line_is_command(const char *line);

// Returns whether the line is a command, and if so keeps it to be read again.
bool console_keep_command(Console *console, const Buffer *line);

// Whether a line is already waiting, as in a paste or a file, that is indented
// or cannot start an item.
bool console_continues(Console *console);

// Prints only where a person is typing.
__attribute__((format(printf, 2, 3))) void
console_remark(const Console *console, const char *format, ...);

// Prints an error that shows the user's `word` at the `%s` of the message.
void console_error(const char *message, const char *word, const char *hint);

#endif
