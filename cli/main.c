#include <stdio.h>
#include <string.h>

#include "complete.h"
#include "help.h"
#include "interrupt.h"
#include "repl/repl.h"
#include "terminal.h"

static int run_command(Terminal *terminal, const Arguments *arguments) {
  interrupt_catch(true);
  RosserStatus status = terminal_run(terminal, arguments);
  return interrupt_pending() ? EXIT_INTERRUPTED : (int)status;
}

static int dispatch(Terminal *terminal, const Arguments *arguments) {
  if (arguments->version) {
    printf("rosser %s\n", rosser_version());
  } else if (arguments->command) {
    if (!arguments->help || !help_command(stdout, arguments->command))
      return run_command(terminal, arguments);
  } else if (arguments->help) {
    help_overview(stdout);
  } else if (arguments->inputs.count) {
    fputs("rosser: error: -e needs a command, as in `rosser nf -e TEXT`\n"
          "help: `rosser --help` lists the commands\n",
          stderr);
    return ROSSER_BAD_INPUT;
  } else {
    return repl(terminal, arguments);
  }
  return ROSSER_YES;
}

int main(int count, char **words) {
  if (count > 1 && strcmp(words[1], "--complete") == 0)
    return !complete_for_shell(words + 2, (size_t)count - 2);
  Terminal terminal = {.rosser = must(rosser_new())};
  Arguments arguments;
  int status = arguments_parse(&arguments, count, words)
                   ? dispatch(&terminal, &arguments)
                   : ROSSER_BAD_INPUT;
  if (!terminal_finish(&terminal)) status = ROSSER_BAD_INPUT;
  arguments_free(&arguments);
  rosser_free(terminal.rosser);
  return status;
}
