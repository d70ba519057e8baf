// The text of --help, made from what the library says it has.
#ifndef ROSSER_CLI_HELP_H
#define ROSSER_CLI_HELP_H

#include <stdbool.h>
#include <stdio.h>

void help_overview(FILE *out);

// Returns false if there is no such command.
bool help_command(FILE *out, const char *name);

#endif
