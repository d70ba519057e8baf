// Ctrl-C, which stops the library's run and is otherwise only noted.
#ifndef ROSSER_CLI_INTERRUPT_H
#define ROSSER_CLI_INTERRUPT_H

#include <signal.h>

#include "arguments.h"

enum { EXIT_INTERRUPTED = 128 + SIGINT };

// With `insistent`, the process ends soon after, even if the run does not.
void interrupt_catch(bool insistent);

// Calls rosser_run() in such a way that Ctrl-C stops it.
RosserStatus interrupt_run(Rosser *rosser, const Arguments *arguments);

bool interrupt_pending(void);
void interrupt_clear(void);

#endif
