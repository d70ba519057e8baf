// The wording of the machine's diagnostics about data; see base/messages.h.
#ifndef ROSSER_MACHINE_MESSAGES_H
#define ROSSER_MACHINE_MESSAGES_H

#include "base/messages.h"

// clang-format off
#define ERROR_DATA_OPERAND "a %s needs %s, but this is %s"
#define ERROR_NO_FIELD "this record has no field `%.60s`"
#define ERROR_NO_COMPONENT "this tuple has no part `%.60s`"
#define HINT_COMPONENTS "its parts are numbered from 1 to %zu"
#define ERROR_NO_ARM "this is a variant with the label `%.60s`, for which the `case` has no arm"
#define NEEDS_DATA "a number, a Boolean, a string or data"
// clang-format on

#endif
