#include "interrupt.h"

#include <unistd.h>

enum { GRACE_SECONDS = 2 };

// A signal handler has no other way to reach these.
static Rosser *_Atomic running;
static volatile sig_atomic_t pending;

static void stop_now(int signal_number) {
  (void)signal_number;
  _exit(EXIT_INTERRUPTED);
}

static void stop_run(int signal_number) {
  (void)signal_number;
  pending = 1;
  Rosser *rosser = running;
  if (rosser) rosser_interrupt(rosser);
}

// One operation on huge integers cannot be interrupted, hence the alarm.
static void stop_soon(int signal_number) {
  stop_run(signal_number);
  alarm(GRACE_SECONDS);
}

static void handle(int signal_number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler};
  sigemptyset(&action.sa_mask);
  sigaction(signal_number, &action, NULL);
}

void interrupt_catch(bool insistent) {
  handle(SIGALRM, stop_now);
  handle(SIGINT, insistent ? stop_soon : stop_run);
}

RosserStatus interrupt_run(Rosser *rosser, const Arguments *arguments) {
  running = rosser;
  RosserStatus status =
      rosser_run(rosser, arguments->command, arguments->options.items,
                 arguments->options.count, arguments->inputs.items,
                 arguments->inputs.count);
  running = NULL;
  return status;
}

bool interrupt_pending(void) { return pending; }

void interrupt_clear(void) { pending = 0; }
