#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "arguments.h"
#include "help.h"
#include "rosser.h"
#include "terminal.h"

enum { EXIT_INTERRUPTED = 128 + SIGINT, GRACE_SECONDS = 2 };

// A signal handler has no other way to reach these.
static Rosser *running;
static volatile sig_atomic_t interrupted;

static void stop_now(int signal_number) {
  (void)signal_number;
  _exit(EXIT_INTERRUPTED);
}

// One operation on huge integers cannot be interrupted, hence the alarm.
static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = 1;
  rosser_interrupt(running);
  alarm(GRACE_SECONDS);
}

static void handle(int signal_number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler};
  sigemptyset(&action.sa_mask);
  sigaction(signal_number, &action, NULL);
}

static int dispatch(Rosser *rosser, const Arguments *arguments) {
  if (arguments->version) {
    printf("rosser %s\n", rosser_version());
    return ROSSER_YES;
  }
  if (!arguments->command) {
    help_overview(arguments->help ? stdout : stderr);
    return arguments->help ? ROSSER_YES : ROSSER_BAD_INPUT;
  }
  if (arguments->help && help_command(stdout, arguments->command))
    return ROSSER_YES;
  running = rosser;
  handle(SIGALRM, stop_now);
  handle(SIGINT, interrupt);
  RosserStatus status = rosser_run(rosser, arguments->command,
                                   arguments->options, arguments->option_count,
                                   arguments->inputs, arguments->input_count);
  handle(SIGINT, stop_now);
  return interrupted ? EXIT_INTERRUPTED : (int)status;
}

int main(int count, char **words) {
  Rosser *rosser = rosser_new();
  if (!rosser) {
    perror("rosser");
    return ROSSER_NO_VERDICT;
  }
  Terminal terminal;
  terminal_attach(&terminal, rosser);
  Arguments arguments;
  int status = arguments_parse(&arguments, count, words)
                   ? dispatch(rosser, &arguments)
                   : ROSSER_BAD_INPUT;
  if (!terminal_finish(&terminal)) status = ROSSER_BAD_INPUT;
  arguments_free(&arguments);
  rosser_free(rosser);
  return status;
}
