// The wording of what `falsify` cannot do.
#ifndef ROSSER_FALSIFY_MESSAGES_H
#define ROSSER_FALSIFY_MESSAGES_H

#define ERROR_NO_CLAIM "`falsify` needs a claim and two systems"
#define ERROR_UNKNOWN_CLAIM "there is no claim called `%.100s`"
#define HINT_CLAIMS                                                            \
  "write `falsify safety TYPING SEMANTICS`, or `falsify agreement A B` for "   \
  "two semantics"
#define ERROR_BAD_SIZE "--size needs a number from 1 to %d"
#define ERROR_CANNOT_RUN                                                       \
  "`%.200s` has no `step` or `eval` judgment, so it cannot run a term"
#define ERROR_NOTHING_SHARED                                                   \
  "there is no closed term that both `%.200s` and `%.200s` have rules for"
#define ERROR_NO_TYPED_TERMS                                                   \
  "found no closed term that `%.200s` gives a type and `%.200s` has rules for"
#define HINT_NO_TYPED_TERMS                                                    \
  "a term needs a literal, a constant or a λ that both systems know"

#define ERROR_NOT_REPEATED                                                     \
  "`%.300s` seemed a counterexample, but met a limit when it was run again"
#define WARNING_NOT_SHRUNK "the counterexample may not be the smallest: %s"

#endif
