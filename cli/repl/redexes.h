// Draws the stepper's terms, with a numbered line under each redex.
#ifndef ROSSER_CLI_REPL_REDEXES_H
#define ROSSER_CLI_REPL_REDEXES_H

#include <cjson/cJSON.h>
#include <stdbool.h>

// `kind` is that of the step that gave the term, or NULL for the first term.
void show_term(const char *kind, const char *term, bool ascii);

// `redexes` is that field of `step --choose --json`, for the term just shown.
void show_redexes(const char *term, const cJSON *redexes, bool ascii);

#endif
