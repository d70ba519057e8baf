#include "repl/input.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "interrupt.h"

// A Ctrl-C that comes just before a wait is noticed this late at most.
enum { PATIENCE_MILLISECONDS = 250 };

// Returns 0, or the reason why nothing was read.
static int fill(Input *input, int milliseconds) {
  input->end -= input->start;
  memmove(input->bytes, input->bytes + input->start, input->end);
  input->start = 0;
  if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, milliseconds) <= 0)
    return INPUT_NOTHING_YET;
  ssize_t count = read(STDIN_FILENO, input->bytes + input->end,
                       sizeof input->bytes - input->end);
  if (count < 0 && (errno == EINTR || errno == EAGAIN))
    return INPUT_NOTHING_YET;
  if (count < 0) input->error = errno;
  if (count <= 0) return INPUT_ENDED;
  input->end += (size_t)count;
  return 0;
}

int input_next(Input *input) {
  while (!interrupt_pending()) {
    if (input->start < input->end) return input->bytes[input->start++];
    if (fill(input, PATIENCE_MILLISECONDS) == INPUT_ENDED) return INPUT_ENDED;
  }
  // The terminal has dropped what was typed ahead, and so must this.
  input->start = input->end;
  return INPUT_INTERRUPTED;
}

int input_peek(Input *input, size_t ahead, int milliseconds) {
  if (input->start + ahead >= input->end) fill(input, milliseconds);
  return input->start + ahead < input->end ? input->bytes[input->start + ahead]
                                           : INPUT_NOTHING_YET;
}
