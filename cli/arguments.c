#include "arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalog.h"
#include "memory.h"

// option = "--" name [ "=" value ] | "--" name value
// Returns how many words it took.
static int take_option(Arguments *arguments, char **words) {
  char *name = words[0] + 2;
  char *equals = strchr(name, '=');
  if (equals) *equals = '\0';
  const RosserOptionInfo *info = catalog_option(arguments->command, name);
  // Before the command is known, the option may be any command's.
  const RosserCommandInfo *other = NULL;
  for (size_t i = 0;
       !info && !arguments->command && (other = rosser_command(i)); i++)
    info = catalog_option(other->name, name);
  bool separate = !equals && words[1] && info && info->value;
  const char *value = equals ? equals + 1 : NULL;
  LIST_ADD(&arguments->options,
           (RosserOption){name, separate ? words[1] : value});
  return 1 + separate;
}

static int take_text(Arguments *arguments, const char *text) {
  if (!text) {
    fputs("rosser: error: -e needs a term after it\n", stderr);
    return 0;
  }
  LIST_ADD(&arguments->inputs, (RosserInput){"<argument>", text, strlen(text)});
  return 2;
}

static void take_plain(Arguments *arguments, const char *word) {
  if (arguments->command)
    LIST_ADD(&arguments->inputs, (RosserInput){.name = word});
  else if (!arguments->help && strcmp(word, "help") == 0)
    arguments->help = true;
  else arguments->command = word;
}

static int reject_short_option(const char *word) {
  size_t shown = strspn(word, "-abcdefghijklmnopqrstuvwxyz"
                              "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
  fprintf(stderr,
          "rosser: error: unknown option `%.*s`\n"
          "help: options start with two dashes, and a term comes after -e\n",
          (int)shown, word);
  return 0;
}

// Returns how many words it took, or 0 after an error.
static int take(Arguments *arguments, char **words) {
  const char *word = words[0];
  if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
    arguments->help = true;
  else if (strcmp(word, "--version") == 0) arguments->version = true;
  else if (strcmp(word, "-e") == 0) return take_text(arguments, words[1]);
  else if (strncmp(word, "--", 2) == 0) return take_option(arguments, words);
  else if (word[0] == '-' && word[1]) return reject_short_option(word);
  else take_plain(arguments, word);
  return 1;
}

bool arguments_parse(Arguments *arguments, int count, char **words) {
  *arguments = (Arguments){0};
  int at = 1;
  while (at < count && strcmp(words[at], "--") != 0) {
    int taken = take(arguments, words + at);
    if (!taken) return false;
    at += taken;
  }
  while (++at < count) take_plain(arguments, words[at]);
  if (arguments->command && !arguments->inputs.count)
    LIST_ADD(&arguments->inputs, (RosserInput){.name = "-"});
  return true;
}

void arguments_free(Arguments *arguments) {
  free(arguments->options.items);
  free(arguments->inputs.items);
}
