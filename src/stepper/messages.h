// The wording of what `step` and `compare` say.
#ifndef ROSSER_STEPPER_MESSAGES_H
#define ROSSER_STEPPER_MESSAGES_H

#include <inttypes.h>

// clang-format off

#define ERROR_TRACE_LIMIT "not finished after %" PRIu64 " step%s"
#define ERROR_UNFOLDING_LIMIT "not finished after %" PRIu64 " unfoldings"
#define HINT_TRACE_LIMIT "to see more, raise --max-steps (0 lifts the limit); `rosser nf` and `rosser run` go straight to the result"
#define ERROR_TRACE_CYCLE "this term cycles: it comes back to `%s` every %" PRIu64 " steps"
#define ERROR_TRACE_SELF_CYCLE "this term cycles: `%s` steps to itself"

#define ERROR_OPTIONS_CLASH "--%s cannot go with --%s"
#define ERROR_NEEDS_TABLE "--scope needs --table"
#define HINT_NEEDS_TABLE "small steps substitute, so their scope is always static"
#define ERROR_TABLE_FORMAT "a table cannot be written as %s"
#define HINT_TABLE_FORMAT "use --format text, latex or html"
#define ERROR_TABLE_STRATEGY "there is no table for --strategy %s"
#define HINT_TABLE_STRATEGY "use cbv or cbn, or name a system with --rules"
#define HINT_BIG_STEPS_ONLY "it has big steps: try `rosser step --table` or `rosser derive`"
#define ERROR_NO_SEMANTICS "`%.200s` has neither an `eval` nor a `step` judgment"
#define ERROR_EMPTY_SYSTEM_NAME "--rules takes names or paths with commas between them"

#define ERROR_NO_SUCH_REDEX "--choose asks for redex %" PRIu64 " of `%s`, which has %zu"
#define ERROR_CHOICES_FORM "--choose takes numbers, such as 2,1,0, not `%.60s`"
// clang-format on

#endif
