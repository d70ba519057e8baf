// Shows the library's reports and progress on the standard streams.
#ifndef ROSSER_CLI_TERMINAL_H
#define ROSSER_CLI_TERMINAL_H

#include "rosser.h"

typedef struct {
  Rosser *rosser;
  bool progress_shown;
  int write_error; // An errno value, or 0.
} Terminal;

void terminal_attach(Terminal *terminal, Rosser *rosser);

// Flushes the output. Returns false, and says why, if any of it was lost.
bool terminal_finish(Terminal *terminal);

#endif
