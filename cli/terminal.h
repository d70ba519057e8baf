// Runs the library, and shows its reports and progress on the standard streams.
#ifndef ROSSER_CLI_TERMINAL_H
#define ROSSER_CLI_TERMINAL_H

#include "arguments.h"
#include "memory.h"

typedef struct {
  Rosser *rosser;
  Buffer *captured; // If set, output goes here, and diagnostics still out.
  size_t report_count;
  bool progress_shown;
  int write_error; // An errno value, or 0.
} Terminal;

// Whether the stream is a terminal that can move its cursor.
bool terminal_is_capable(int stream);

bool terminal_wants_color(int stream);

// 0 if that is not known.
size_t terminal_columns(void);

// Prints words in columns.
void terminal_list(const Words *words);

RosserStatus terminal_run(Terminal *terminal, const Arguments *arguments);

// Returns false once any output has been lost.
bool terminal_flush(Terminal *terminal);

// Returns false, and says why, if output was lost that was still wanted.
bool terminal_finish(Terminal *terminal);

#endif
