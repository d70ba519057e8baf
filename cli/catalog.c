#include "catalog.h"

#include <string.h>

#include "memory.h"

const RosserCommandInfo *catalog_command(const char *name) {
  const RosserCommandInfo *command = NULL;
  for (size_t i = 0; (command = rosser_command(i)); i++)
    if (strcmp(command->name, name) == 0) break;
  return command;
}

static const RosserOptionInfo *listed_option(const char *command,
                                             const char *name) {
  const RosserOptionInfo *option = NULL;
  for (size_t i = 0; (option = rosser_option(command, i)); i++)
    if (strcmp(option->name, name) == 0) break;
  return option;
}

const RosserOptionInfo *catalog_option(const char *command, const char *name) {
  const RosserOptionInfo *own = listed_option(command, name);
  return own ? own : listed_option(NULL, name);
}

bool option_has_choices(const RosserOptionInfo *option) {
  return option->value && *option->value >= 'a' && *option->value <= 'z';
}

bool option_accepts(const RosserOptionInfo *option, const char *value) {
  if (!value || !option_has_choices(option)) return true;
  for (const char *choice = option->value;; choice++) {
    size_t length = strcspn(choice, "|");
    if (length == strlen(value) && memcmp(choice, value, length) == 0)
      return true;
    choice += length;
    if (!*choice) return false;
  }
}

static void add_system(void *systems, const RosserReport *report) {
  if (report->kind == ROSSER_OUTPUT && report->status == ROSSER_YES)
    cJSON_AddItemToArray(systems, cJSON_Parse(report->text));
}

cJSON *catalog_systems(const char *name) {
  cJSON *systems = must(cJSON_CreateArray());
  Rosser *rosser = must(rosser_new());
  rosser_on_report(rosser, add_system, systems);
  rosser_run(rosser, "rules", &(RosserOption){"json"}, 1, &(RosserInput){name},
             name ? 1 : 0);
  rosser_free(rosser);
  return systems;
}

const char *json_text(const cJSON *object, const char *field) {
  const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, field));
  return text ? text : "";
}
