#include "check/arrow.h"

#include <string.h>

#include "check/messages.h"

static const struct {
  const char *unicode, *ascii;
  const char *letters; // Between elsa's `=` and `>`.
  bool reversible;
} SPELLINGS[ARROW_KIND_COUNT] = {
    [ARROW_ALPHA] = {"→α", "=a>", "a"},
    [ARROW_NAMES] = {"=", "=d>", "d"},
    [ARROW_BETA] = {"→β", "=b>", "b", true},
    [ARROW_ETA] = {"→η", "=e>", "e", true},
    [ARROW_NORMAL] = {"=n>", "=n>", "n", true},
    [ARROW_APPLICATIVE] = {"=p>", "=p>", "p", true},
    [ARROW_SYSTEM] = {"↦", "|->"},
    [ARROW_MANY] = {"→*", "=*>", "*", true},
    [ARROW_NORMAL_MANY] = {"=n*>", "=n*>", "n*", true},
    [ARROW_APPLICATIVE_MANY] = {"=p*>", "=p*>", "p*", true},
    [ARROW_SYSTEM_MANY] = {"↦*", "|->*"},
    [ARROW_NORMALISE] = {"=~>", "=~>", "~"},
    [ARROW_CONVERT] = {"=β", "=beta"},
};

const char *arrow_spelling(ArrowKind kind, bool ascii) {
  return ascii ? SPELLINGS[kind].ascii : SPELLINGS[kind].unicode;
}

static bool is_letter(char byte) {
  return (unsigned)((byte | 0x20) - 'a') < 26;
}

// Moves past the word, unless it is only the start of a longer one.
static bool take(const char **at, const char *word) {
  size_t length = strlen(word);
  if (strncmp(*at, word, length) != 0 ||
      (is_letter(word[length - 1]) && is_letter((*at)[length])))
    return false;
  *at += length;
  return true;
}

// The words end with NULL.
static bool take_any(const char **at, const char *const *words) {
  for (; *words; words++)
    if (take(at, *words)) return true;
  return false;
}

#define TAKE_ANY(at, ...) take_any(at, (const char *const[]){__VA_ARGS__, NULL})

static Suffix take_suffix(const char **at) {
  if (take(at, ":s")) return SUFFIX_STRONG;
  if (take(at, ":w")) return SUFFIX_WEAK;
  return take(at, ":h") ? SUFFIX_HEAD : SUFFIX_NONE;
}

// op = "=" letters [ ":" form ] ">" | "<" letters "="
size_t arrow_read_elsa(const char *text, Arrow *arrow) {
  bool backward = *text == '<';
  if (!backward && *text != '=') return 0;
  for (ArrowKind kind = 0; kind < ARROW_KIND_COUNT; kind++) {
    const char *at = text + 1;
    if (!SPELLINGS[kind].letters || !take(&at, SPELLINGS[kind].letters))
      continue;
    Suffix suffix = backward ? SUFFIX_NONE : take_suffix(&at);
    if (backward ? !SPELLINGS[kind].reversible || *at != '=' : *at != '>')
      continue;
    *arrow = (Arrow){kind, suffix, backward, true};
    return (size_t)(at + 1 - text);
  }
  return 0;
}

// What may be written beside an arrow.
typedef struct {
  char letter; // 'a', 'b' or 'e' for α, β or η; else 0.
  bool star;
} Script;

static bool take_mark(const char **at, Script *script) {
  if (TAKE_ANY(at, "*", "∗")) return script->star = true;
  if (script->letter) return false;
  if (TAKE_ANY(at, "α", "alpha")) script->letter = 'a';
  else if (TAKE_ANY(at, "β", "ᵦ", "beta")) script->letter = 'b';
  else if (TAKE_ANY(at, "η", "eta")) script->letter = 'e';
  return script->letter;
}

// LaTeX's braces have been folded to parentheses.
// script = { [ "_" | "^" ] ( mark | "{" mark "}" | "(" mark ")" ) }
static void take_script(const char **text, Script *script) {
  for (;;) {
    const char *at = *text;
    bool braced = TAKE_ANY(&at, "_", "^") && TAKE_ANY(&at, "{", "( ", "(");
    if (!take_mark(&at, script) || (braced && !TAKE_ANY(&at, "}", ")"))) return;
    *text = at;
  }
}

static ArrowKind kind_of_arrow(Script script) {
  if (script.letter == 'a') return ARROW_ALPHA;
  if (script.letter == 'e') return ARROW_ETA;
  return script.letter && !script.star ? ARROW_BETA : ARROW_MANY;
}

static ArrowKind kind_of_equals(Script script) {
  if (script.letter == 'b') return ARROW_CONVERT;
  return script.letter ? kind_of_arrow(script) : ARROW_NAMES;
}

size_t arrow_read(const char *text, Arrow *arrow) {
  size_t length = arrow_read_elsa(text, arrow);
  if (length) return length;
  const char *at = text;
  Script script = {.star = TAKE_ANY(&at, "↠", "->>")};
  *arrow = (Arrow){0};
  if (script.star || TAKE_ANY(&at, "→", "⟶", "->", "-->", "⇒", "=>")) {
    take_script(&at, &script);
    arrow->kind = kind_of_arrow(script);
  } else if (TAKE_ANY(&at, "←", "⟵", "<-")) {
    take_script(&at, &script);
    *arrow = (Arrow){kind_of_arrow(script), .backward = true};
  } else if (TAKE_ANY(&at, "↦", "⟼", "|->", "7→")) {
    take_script(&at, &script);
    arrow->kind = script.star ? ARROW_SYSTEM_MANY : ARROW_SYSTEM;
  } else if (text[0] == '=' && text[1] == '=') {
    return 0;
  } else if (TAKE_ANY(&at, "=", "≡")) {
    take_script(&at, &script);
    arrow->kind = kind_of_equals(script);
  }
  return (size_t)(at - text);
}

static ArrowSet both_ways(ArrowKind kind) {
  return arrow_bit((Arrow){kind}) | arrow_bit((Arrow){kind, .backward = true});
}

static size_t read_member(const char *text, ArrowSet *set) {
  const char *at = text;
  Arrow arrow = {0};
  if (take(&at, "shortcuts")) {
    for (ArrowKind kind = ARROW_MANY; kind < ARROW_KIND_COUNT; kind++)
      *set |= both_ways(kind);
    return (size_t)(at - text);
  }
  size_t length = arrow_read(text, &arrow);
  *set |= arrow.backward ? arrow_bit(arrow) : both_ways(arrow.kind);
  return length;
}

bool arrow_set_read(Context *context, const char *list, size_t length,
                    Span origin, ArrowSet *set) {
  for (size_t at = 0; at < length; at++) {
    size_t word = strcspn(list + at, " \t\n,");
    if (word && read_member(list + at, set) != word) {
      fail(context, STATUS_BAD_INPUT, origin, ERROR_NO_SUCH_ARROW,
           (int)size_min(word, 40), list + at);
      return hint(context, HINT_FORBID);
    }
    at += word;
  }
  return true;
}
