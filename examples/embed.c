// Normalises a term through the library.
// cc embed.c $(pkg-config --cflags --libs rosser)
#include <rosser.h>
#include <stdio.h>
#include <string.h>

static void print_report(void *user, const RosserReport *report) {
  (void)user;
  fputs(report->text, report->kind == ROSSER_OUTPUT ? stdout : stderr);
}

int main(void) {
  const char *term = "times 6 7";
  RosserOption options[] = {{"import", "church"}, {"show", "number"}};
  RosserInput input = {"example", term, strlen(term)};

  Rosser *rosser = rosser_new();
  if (!rosser) return 1;
  rosser_on_report(rosser, print_report, NULL);
  RosserStatus status = rosser_run(rosser, "nf", options, 2, &input, 1);
  rosser_free(rosser);
  return (int)status;
}
