// The text of --help, made from what the library says it has.
#ifndef ROSSER_CLI_HELP_H
#define ROSSER_CLI_HELP_H

#include <stdbool.h>
#include <stdio.h>

void help_overview(FILE *out);

// A command's own options, or with NULL the common ones.
void help_options(FILE *out, const char *command);

// Returns false if there is no such command.
bool help_command(FILE *out, const char *name);

#endif
