// The wording of diagnostics about IMP programs.
#ifndef ROSSER_IMP_MESSAGES_H
#define ROSSER_IMP_MESSAGES_H

// clang-format off
#define ERROR_IMP_SORT "expected %s, but this is %s"
#define HINT_IMP_INTEGERS "an IMP variable holds an integer; to test one, compare it, as in `x != 0`"
#define ERROR_IMP_EFFECT "an assignment inside an expression needs rules that say in which order operands run"
#define HINT_IMP_EFFECT "use `rosser derive` with --rules imp-effects or imp-any-order"
#define ERROR_STATE_FORM "--state takes names and integers, such as x=1,y=-2, not `%.60s`"
#define ERROR_STATE_TWICE "--state gives `%.60s` twice"
#define ERROR_IMP_ROUNDS "the program has not ended after %" PRIu64 " rounds of its loops"
#define HINT_IMP_ROUNDS "it may never end; to go on, raise --max-steps (0 lifts the limit)"
#define ERROR_NO_VERDICT "no verdict: the programs agree on %zu starting states, but are not proved equal"
#define HINT_NO_VERDICT "--state fixes variables, which can make a proof possible"
// clang-format on

#endif
