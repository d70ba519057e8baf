// Turns the command line into a call of the library, which checks the rest.
#ifndef ROSSER_CLI_ARGUMENTS_H
#define ROSSER_CLI_ARGUMENTS_H

#include "rosser.h"

// Owns its lists, but not the strings in them.
typedef struct {
  const char *command; // NULL if there is none.
  struct {
    RosserOption *items;
    size_t count;
  } options;
  struct {
    RosserInput *items;
    size_t count;
  } inputs;
  bool help, version;
} Arguments;

// Points into `words`, and changes them. Prints its own error if it fails.
bool arguments_parse(Arguments *arguments, int count, char **words);

void arguments_free(Arguments *arguments);

#endif
