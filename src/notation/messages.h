// The wording of the diagnostics about other notations.
#ifndef ROSSER_NOTATION_MESSAGES_H
#define ROSSER_NOTATION_MESSAGES_H

#include "base/messages.h"

// clang-format off

#define ERROR_NO_SUCH_FORM "`%.60s` cannot be written in %s"
#define ERROR_WRONG_CLOSER "expected `%c`, found `%c`"
#define ERROR_NO_OPENER "this `%c` closes nothing"
#define ERROR_BAD_LITERAL "`%.*s` is not a number"
#define HINT_BAD_LITERAL "numbers are written as 42, -7, 1.5 or 2e10"

#define ERROR_SCHEME_UNSUPPORTED "Scheme's `%.*s` has no counterpart here"
#define ERROR_SCHEME_SHAPE "this `%s` has the wrong shape"
#define HINT_SCHEME_SHAPE "write `%s`"
#define ERROR_SCHEME_NO_ARGUMENT "a call needs a function and at least one argument"
#define ERROR_SCHEME_NOT_A_VALUE "`%s` must come first in a list"
#define HINT_SCHEME_NOT_A_VALUE "to pass an operator, wrap it: `(lambda (a b) (+ a b))`"
#define ERROR_SCHEME_INNER_DEFINE "`define` may stand only at the top level"
#define HINT_SCHEME_INNER_DEFINE "use `let` or `letrec`"

#define ERROR_ABT_UNKNOWN "there is no operator `%.60s` for %s"
#define HINT_ABT_UNKNOWN "an application is `ap(f; e)`; --rules adds a system's operators"
#define HINT_ABT_SHAPE "the form is `%s`"
#define ERROR_ABT_BINDER "this must be `%.60s`, as it is before"
#define ERROR_BAD_TAIL "the last argument here must be `%s` or `%s`"
#define ERROR_STRAY_ARM "arms stand only in a `switch`"

#define ERROR_CONVERT_CLASH "--%s cannot go with --to %s"

// clang-format on

#endif
