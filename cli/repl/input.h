// Standard input, read ahead so that a paste can be told from typing.
#ifndef ROSSER_CLI_REPL_INPUT_H
#define ROSSER_CLI_REPL_INPUT_H

#include <stdbool.h>
#include <stddef.h>

enum { INPUT_ENDED = -1, INPUT_INTERRUPTED = -2, INPUT_NOTHING_YET = -3 };

typedef struct {
  unsigned char bytes[4096];
  size_t start, end;
  int error; // An errno value if input ended because it cannot be read.
} Input;

// Waits for a byte. Returns it, INPUT_ENDED or INPUT_INTERRUPTED.
int input_next(Input *input);

// The byte that is a few places ahead if it comes within `milliseconds`, or
// else a negative number. With -1 it waits for input or a signal.
int input_peek(Input *input, size_t ahead, int milliseconds);

#endif
