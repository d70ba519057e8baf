#include <inttypes.h>

#include "api/options.h"
#include "api/refutation.h"
#include "api/report.h"
#include "api/systems.h"
#include "base/json.h"
#include "falsify/messages.h"

enum { DEFAULT_TRIES = 10000, DEFAULT_MAX_STEPS = 50, WORD_COUNT = 3 };

static const char GUIDE[] = "simple";
static const char SPACES[] = " \t\r\n";

typedef struct {
  const char *items[WORD_COUNT];
  size_t count;
} Words;

static void add_word(Words *words, const char *word) {
  if (words->count < WORD_COUNT) words->items[words->count] = word;
  words->count++;
}

// The claim stands where other commands have the names of files. A client that
// has no files to name may give it as text.
static Words read_words(Call *call) {
  Words words = {0};
  for (size_t i = 0; i < call->input_count; i++) {
    const RosserInput *input = &call->inputs[i];
    if (!input->text && input->name) add_word(&words, input->name);
    char *rest = NULL;
    char *text = input->text
                     ? arena_string(call->arena, input->text, input->length)
                     : NULL;
    for (; text || rest; text = NULL) {
      const char *word = strtok_r(text, SPACES, &rest);
      if (!word) break;
      add_word(&words, word);
    }
  }
  return words;
}

static bool read_claim(Call *call, Rulebook *book, Claim *claim) {
  Context *context = call->context;
  Words words = read_words(call);
  if (words.count != WORD_COUNT)
    fail(context, STATUS_BAD_INPUT, NO_SPAN, ERROR_NO_CLAIM);
  else if (strcmp(words.items[0], "agreement") == 0)
    claim->kind = CLAIM_AGREEMENT;
  else if (strcmp(words.items[0], "safety") != 0)
    fail(context, STATUS_BAD_INPUT, NO_SPAN, ERROR_UNKNOWN_CLAIM,
         words.items[0]);
  if (failed(context)) return hint(context, HINT_CLAIMS);
  for (size_t side = 0; side < 2; side++)
    if (!(claim->systems[side] = rulebook_load(book, words.items[1 + side])))
      return false;
  return claim_prepare(claim, call->arena);
}

// Systems that have typing rules know best which of their terms run.
static const System *choose_guide(Rulebook *book, const Claim *claim) {
  for (size_t side = 0; side < 2; side++)
    if (claim->systems[side]->roles[ROLE_TYPE])
      return system_require(claim->systems[side], ROLE_TYPE)
                 ? claim->systems[side]
                 : NULL;
  return rulebook_load(book, GUIDE);
}

static const char *construct_name(const Term *sample) {
  static const char *const literals[] = {[CONSTANT_INTEGER] = "integers",
                                         [CONSTANT_BIG_INTEGER] = "integers",
                                         [CONSTANT_FLOAT] = "floats",
                                         [CONSTANT_BOOLEAN] = "Booleans",
                                         [CONSTANT_STRING] = "strings"};
  return sample->op == OP_CONSTANT ? literals[sample->constant_kind]
                                   : term_operator(sample)->symbol;
}

// A sentence that lists names, or under --json an array of them.
static void write_item(const Call *call, Text *out, size_t index,
                       const char *name) {
  if (index) text_add(out, ", ");
  if (call->json) json_string(out, name, strlen(name));
  else text_add(out, name);
}

static void write_unused(const Call *call, Text *out,
                         const Falsifier *falsifier, size_t side) {
  const char *system = falsifier->claim.systems[side]->name->text;
  bool types = falsifier->claim.kind == CLAIM_SAFETY && side == 0;
  const char *kind = types ? "typing" : "evaluation";
  RuleList rules = {0};
  falsifier_unused(falsifier, side, &rules);
  if (call->json) text_add(out, side ? ", [" : ", \"unused\": [[");
  else if (rules.count) text_format(out, "\nNever used, of %s: ", system);
  else text_format(out, "\nEvery %s rule of %s was used", kind, system);
  for (size_t i = 0; i < rules.count; i++)
    write_item(call, out, i, rules.items[i]->name->text);
  if (call->json) text_add(out, side ? "]]" : "]");
  else text_add_byte(out, '.');
  VECTOR_FREE(call->context, &rules);
}

static void write_left_out(const Call *call, Text *out,
                           const Vocabulary *vocabulary) {
  if (call->json) text_add(out, ", \"left_out\": [");
  else if (vocabulary->left_out.count)
    text_add(out, "\nLeft out, as only one system has rules for them: ");
  for (size_t i = 0; i < vocabulary->left_out.count; i++)
    write_item(call, out, i, construct_name(vocabulary->left_out.items[i]));
  if (call->json) text_add_byte(out, ']');
  else if (vocabulary->left_out.count) text_add_byte(out, '.');
}

static void write_summary(const Call *call, Text *out,
                          const Falsifier *falsifier) {
  const Claim *claim = &falsifier->claim;
  bool safety = claim->kind == CLAIM_SAFETY;
  uint64_t tried = falsifier->tried;
  if (call->json) {
    json_number_field(out, "tries", tried);
    json_number_field(out, "undecided", falsifier->undecided);
    json_number_field(out, "nodes", falsifier->nodes);
    json_number_field(out, "seed", falsifier->seed);
  } else {
    text_format(out,
                "No counterexample among %" PRIu64
                " %sterm%s with --seed %" PRIu64 ". That is not a proof.",
                tried, safety ? "well-typed " : "", tried == 1 ? "" : "s",
                falsifier->seed);
    if (falsifier->undecided)
      text_format(out, "\n%" PRIu64 " of them met a limit or a checked error.",
                  falsifier->undecided);
    const System *semantics = claim->systems[1];
    if (safety && !semantics->roles[ROLE_VALUE] && !semantics->roles[ROLE_EVAL])
      text_format(out,
                  "\nProgress was not tested, as %s has no `value` judgment.",
                  semantics->name->text);
  }
  for (size_t side = 0; side < 2; side++)
    write_unused(call, out, falsifier, side);
  write_left_out(call, out, &falsifier->vocabulary);
}

// A search that a limit has ended still says how far it came.
static void report_nothing_found(Call *call, const Falsifier *falsifier) {
  Context *context = call->context;
  Diagnostic ending = context->failure;
  context_begin(context);
  Text summary = {.context = context};
  write_summary(call, &summary, falsifier);
  Text result = {.context = context};
  if (call->json) text_add(&result, "none found");
  if (!call->json || !ending.status)
    report_result(call, STATUS_OK, call->json ? &result : &summary, &summary);
  if (ending.status) {
    context->failure = ending;
    report_failure(call, NO_SPAN, &summary);
  }
  text_free(&result);
  text_free(&summary);
}

static void report(Document *document, Falsifier *falsifier) {
  Call *call = document->call;
  if (!falsifier->counterexample) {
    if (falsifier->tried) report_nothing_found(call, falsifier);
    return;
  }

  if (failed(call->context))
    warn(call->context, NO_SPAN, NULL, WARNING_NOT_SHRUNK,
         call->context->failure.message);
  context_begin(call->context);
  refutation_report(document, falsifier);
}

static void run(Call *call) {
  Arena before = *call->arena;
  Rulebook book = call_rulebook(call);
  Document document;
  Falsifier falsifier = {
      call->arena, {.max_steps = DEFAULT_MAX_STEPS}, 1, DEFAULT_TRIES};
  const System *guide = NULL;
  if (document_start(call, &document) &&
      option_count(call, "seed", &falsifier.seed) &&
      option_count(call, "tries", &falsifier.tries) &&
      option_count(call, "max-steps", &falsifier.claim.max_steps) &&
      !call->syntax_only && read_claim(call, &book, &falsifier.claim) &&
      (guide = choose_guide(&book, &falsifier.claim))) {
    // Whoever asks for a number of tries means to wait for them.
    if (falsifier.tries && option_given(call, "tries") &&
        !option_given(call, "timeout"))
      call->context->timeout = 0;
    falsify(&falsifier, guide);
    report(&document, &falsifier);
  }
  falsifier_free(&falsifier);
  rulebook_free(&book);
  arena_rewind(call->arena, &before);
}

static const RosserOptionInfo OPTIONS[] = {
    {"seed", "N", "which random terms to try (1)"},
    {"tries", "N", "how many terms to try (10000; 0 for no limit)"},
    {"max-steps", "N", "small steps for each run (50; 0 for no limit)"},
    {"width", "COLUMNS", "the width to fill, in characters"},
    {NULL, NULL, NULL},
};

const Command FALSIFY_COMMAND = {
    {"falsify", "look for a small program that breaks a theorem",
     "$ rosser falsify safety hatsugen hatsugen --tries 1000\n"
     "No counterexample among 1000 well-typed terms with --seed 1. That is not "
     "a proof.\n"
     "...\n",
     "safety TYPING SEMANTICS | agreement A B"},
    90,
    OPTIONS,
    run,
};
