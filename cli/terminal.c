#include "terminal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char CLEAR_LINE[] = "\r\033[K";

static bool is_terminal(int stream) {
  const char *kind = getenv("TERM");
  return isatty(stream) && !(kind && strcmp(kind, "dumb") == 0);
}

static bool wants_color(int stream) {
  const char *no_color = getenv("NO_COLOR");
  return is_terminal(stream) && !(no_color && *no_color);
}

static size_t output_columns(void) {
  struct winsize size;
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col)
    return size.ws_col;
  const char *columns = getenv("COLUMNS");
  return columns ? strtoul(columns, NULL, 10) : 0;
}

static void clear_progress(Terminal *terminal) {
  if (terminal->progress_shown) fputs(CLEAR_LINE, stderr);
  terminal->progress_shown = false;
}

static void show_progress(void *user, double seconds, size_t bytes) {
  Terminal *terminal = user;
  terminal->progress_shown = true;
  fprintf(stderr, "%sworking: %.1f s, %.0f MB (Ctrl-C stops)", CLEAR_LINE,
          seconds, (double)bytes / (1 << 20));
}

// Each result is flushed, since the next may be a long time coming.
static void show_report(void *user, const RosserReport *report) {
  Terminal *terminal = user;
  clear_progress(terminal);
  if (terminal->write_error) return;
  if (report->kind != ROSSER_OUTPUT) {
    fwrite(report->text, 1, report->length, stderr);
  } else if (fwrite(report->text, 1, report->length, stdout) < report->length ||
             fflush(stdout) != 0) {
    terminal->write_error = errno;
    rosser_interrupt(terminal->rosser);
  }
}

void terminal_attach(Terminal *terminal, Rosser *rosser) {
  *terminal = (Terminal){.rosser = rosser};
  rosser_on_report(rosser, show_report, terminal);
  if (is_terminal(STDERR_FILENO))
    rosser_on_progress(rosser, show_progress, terminal);
  rosser_set_display(rosser, wants_color(STDOUT_FILENO),
                     wants_color(STDERR_FILENO), output_columns());
}

bool terminal_finish(Terminal *terminal) {
  clear_progress(terminal);
  if (fflush(stdout) != 0 && !terminal->write_error)
    terminal->write_error = errno;
  int error = terminal->write_error;
  if (!error || error == EPIPE || error == EINTR) return true;
  fprintf(stderr, "rosser: error: cannot write the output: %s\n",
          strerror(error));
  return false;
}
