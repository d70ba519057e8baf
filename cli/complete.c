#include "complete.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalog.h"

void completion_offer(Completion *completion, const char *lead,
                      const char *text, const char *summary) {
  Buffer match = {0};
  buffer_add(&match, completion->word, completion->settled);
  buffer_add_text(&match, lead);
  buffer_add_text(&match, text);
  bool keep =
      strncmp(match.bytes, completion->word, strlen(completion->word)) == 0;
  for (size_t i = 0; keep && i < completion->matches.count; i++)
    keep = strcmp(completion->matches.items[i], match.bytes) != 0;
  if (keep) {
    words_add(&completion->matches, match.bytes, match.length);
    words_add(&completion->summaries, summary, strlen(summary));
  }
  buffer_free(&match);
}

void complete_command(Completion *completion, const char *lead) {
  const RosserCommandInfo *command = NULL;
  for (size_t i = 0; (command = rosser_command(i)); i++)
    completion_offer(completion, lead, command->name, command->summary);
}

void complete_option(Completion *completion, const char *lead,
                     const char *command) {
  const RosserOptionInfo *option = NULL;
  for (size_t i = 0; (option = rosser_option(command, i)); i++)
    completion_offer(completion, lead, option->name, option->summary);
  for (size_t i = 0; (option = rosser_option(NULL, i)); i++)
    completion_offer(completion, lead, option->name, option->summary);
}

// Offers the first word of each alternative.
static void offer_choices(Completion *completion, const char *choices) {
  while (*choices) {
    char *choice = must(strndup(choices, strcspn(choices, "| ")));
    completion_offer(completion, "", choice, "");
    free(choice);
    choices += strcspn(choices, "|");
    choices += strspn(choices, "| ");
  }
}

static void offer_systems(Completion *completion) {
  cJSON *systems = catalog_systems(NULL);
  for (const cJSON *system = systems->child; system; system = system->next)
    completion_offer(completion, "", json_text(system, "result"),
                     json_text(system, "description"));
  cJSON_Delete(systems);
  completion->files = true;
}

void complete_value(Completion *completion, const RosserOptionInfo *option) {
  if (!option || !option->value) return;
  if (option_has_choices(option)) {
    offer_choices(completion, option->value);
  } else if (strcmp(option->name, "rules") == 0 ||
             strcmp(option->value, "SYSTEM") == 0) {
    const char *comma = strrchr(completion->word, ',');
    if (comma) completion->settled = (size_t)(comma + 1 - completion->word);
    offer_systems(completion);
  } else if (strcmp(option->name, "import") == 0) {
    completion_offer(completion, "", "church", "Church encodings");
  }
  completion->files |=
      strstr(option->value, "FILE") || strstr(option->value, "ASSIGNMENT");
}

static const RosserOptionInfo *awaiting_value(const char *command,
                                              const char *word) {
  static const RosserOptionInfo text = {"e", "TEXT"};
  if (strcmp(word, "-e") == 0) return &text;
  const RosserOptionInfo *option =
      strncmp(word, "--", 2) == 0 ? catalog_option(command, word + 2) : NULL;
  return option && option->value ? option : NULL;
}

static void complete_dashed(Completion *completion, const char *command) {
  const char *word = completion->word;
  size_t length = strcspn(word, "=");
  if (!word[length]) {
    complete_option(completion, "--", command);
    return;
  }
  char *name = must(strndup(word, length));
  completion->settled = length + 1;
  complete_value(completion, awaiting_value(command, name));
  free(name);
}

static void complete_operand(Completion *completion, const char *command,
                             bool first) {
  const RosserCommandInfo *info = catalog_command(command);
  const char *operands = info ? info->operands : NULL;
  if (!operands) completion->files = true;
  else if (first && *operands >= 'a') offer_choices(completion, operands);
  else offer_systems(completion);
}

void complete_argument(Completion *completion, const char *command,
                       char *const *words, size_t count) {
  const RosserOptionInfo *awaiting = NULL;
  size_t operands = 0;
  for (size_t i = 0; i < count; i++) {
    operands += !awaiting && *words[i] != '-';
    awaiting = awaiting ? NULL : awaiting_value(command, words[i]);
  }
  if (awaiting) complete_value(completion, awaiting);
  else if (*completion->word == '-') complete_dashed(completion, command);
  else if (command) complete_operand(completion, command, operands == 0);
  else complete_command(completion, "");
}

void completion_free(Completion *completion) {
  words_free(&completion->matches);
  words_free(&completion->summaries);
}

bool complete_for_shell(char *const *words, size_t count) {
  Completion completion = {count ? words[--count] : ""};
  if (count && catalog_command(words[0]))
    complete_argument(&completion, words[0], words + 1, count - 1);
  else complete_argument(&completion, NULL, words, count);
  if (*completion.word == '-' && !completion.settled) {
    completion_offer(&completion, "--", "help", "show options and examples");
    if (count) completion_offer(&completion, "-", "e", "read the next word");
    else completion_offer(&completion, "--", "version", "show the version");
  }
  for (size_t i = 0; i < completion.matches.count; i++)
    printf("%s\t%s\n", completion.matches.items[i],
           completion.summaries.items[i]);
  completion_free(&completion);
  return completion.files;
}
