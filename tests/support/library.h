// Runs the library from a test, and keeps what it reports.
#ifndef ROSSER_TESTS_LIBRARY_H
#define ROSSER_TESTS_LIBRARY_H

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// The library has a fail() of its own.
#undef fail
#undef fail_msg
#define fail_msg(...) (print_error(__VA_ARGS__), _fail(__FILE__, __LINE__))

#include "api/command.h"

// Longer text is cut short.
typedef struct {
  RosserStatus status;
  char output[8192];
  char errors[8192];
} Outcome;

// `words` is a command and its options, such as "nf eta show=size".
Outcome library_run(Rosser *rosser, const char *words, const char *input);

// Parses one expression into the Rosser's arena. NULL on a syntax error.
const Term *library_parse(Rosser *rosser, const char *text);

// The term's text, in the Rosser's arena.
const char *library_print(Rosser *rosser, const Term *term, bool ascii);

// Fails each allocation of the command in turn. Each time, the failure must be
// reported, and the Rosser must still be able to give the right answer.
void library_fail_each_allocation(const char *words, const char *input);

// cmocka fixtures: the state is a Rosser.
int library_open(void **state);
int library_close(void **state);

#define LIBRARY_TEST(function)                                                 \
  cmocka_unit_test_setup_teardown(function, library_open, library_close)

#endif
