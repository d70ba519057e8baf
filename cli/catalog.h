// Looks up what the library says it has: commands, options and rule systems.
#ifndef ROSSER_CLI_CATALOG_H
#define ROSSER_CLI_CATALOG_H

#include <cjson/cJSON.h>

#include "rosser.h"

// NULL if there is none of that name.
const RosserCommandInfo *catalog_command(const char *name);

// One of the command's own options, or of the common ones; or else NULL.
const RosserOptionInfo *catalog_option(const char *command, const char *name);

// Whether the option's value is one of a list, such as "term|size".
bool option_has_choices(const RosserOptionInfo *option);

// False only for a value that is not among the option's choices.
bool option_accepts(const RosserOptionInfo *option, const char *value);

// An array of what `rosser rules --json` prints for a system, or with NULL for
// every built-in one. The caller deletes it.
cJSON *catalog_systems(const char *name);

// The text of an object's field, or "" if it has none.
const char *json_text(const cJSON *object, const char *field);

#endif
