// `:stepper`, in which the user picks each redex. The library keeps no state
// for it: every move replays the choices so far with `step --choose`.
#ifndef ROSSER_CLI_REPL_STEPPER_H
#define ROSSER_CLI_REPL_STEPPER_H

#include "repl/repl.h"

// The request is one for `step`.
RosserStatus stepper_run(Repl *repl, Request *request);

#endif
