#include "api/options.h"
#include "api/stepping.h"
#include "api/systems.h"
#include "stepper/messages.h"

enum { DEFAULT_MAX_STEPS = 1000 };

static bool keep_apart(const Call *call, const char *one, const char *other) {
  return !option_given(call, one) || !option_given(call, other) ||
         fail(call->context, STATUS_BAD_INPUT, NO_SPAN, ERROR_OPTIONS_CLASH,
              one, other);
}

static bool check_choices(const Call *call) {
  const char *choices = option_value(call, "choose");
  return !choices ||
         (!choices[strspn(choices, "0123456789,")] && *choices != ',' &&
          !strstr(choices, ",,")) ||
         fail(call->context, STATUS_BAD_INPUT, NO_SPAN, ERROR_CHOICES_FORM,
              choices);
}

static bool check_options(const Call *call) {
  Context *context = call->context;
  if (!check_choices(call) || !keep_apart(call, "choose", "table"))
    return false;
  if (!option_given(call, "table")) {
    if (!option_given(call, "scope"))
      return keep_apart(call, "strategy", "rules");
    fail(context, STATUS_BAD_INPUT, NO_SPAN, ERROR_NEEDS_TABLE);
    return hint(context, HINT_NEEDS_TABLE);
  }
  if (option_choice(call, "format") && !option_is(call, "format", "latex") &&
      !option_is(call, "format", "html")) {
    fail(context, STATUS_BAD_INPUT, NO_SPAN, ERROR_TABLE_FORMAT,
         option_value(call, "format"));
    return hint(context, HINT_TABLE_FORMAT);
  }
  return keep_apart(call, "strategy", "rules") &&
         keep_apart(call, "scope", "rules") &&
         keep_apart(call, "rename", "table");
}

static const char *system_for_table(const Call *call) {
  bool dynamic = option_is(call, "scope", "dynamic");
  if (!option_given(call, "strategy") || option_is(call, "strategy", "cbv"))
    return dynamic ? "dynamic" : "env-cbv";
  if (option_is(call, "strategy", "cbn") && !dynamic) return "env-cbn";
  if (dynamic) keep_apart(call, "strategy", "scope");
  fail(call->context, STATUS_BAD_INPUT, NO_SPAN, ERROR_TABLE_STRATEGY,
       option_value(call, "strategy"));
  hint(call->context, HINT_TABLE_STRATEGY);
  return NULL;
}

static const System *load_system(const Call *call, Rulebook *book) {
  bool table = option_given(call, "table");
  const char *name = option_value(call, "rules");
  if (!name && table) name = system_for_table(call);
  else if (!name) name = option_value(call, "strategy");
  if (failed(call->context)) return NULL;
  const System *system = rulebook_load(book, name ? name : "normal");
  if (!system || system_require(system, table ? ROLE_EVAL : ROLE_STEP))
    return system;
  if (!table && system->roles[ROLE_EVAL])
    hint(call->context, HINT_BIG_STEPS_ONLY);
  return NULL;
}

static bool wants_trees(const Call *call, Format format) {
  return option_is(call, "format", "tree") ||
         (format_is_latex(format) && format != FORMAT_LATEX);
}

static void run(Call *call) {
  Stepping stepping = {.policy = (RenamePolicy)option_choice(call, "rename"),
                       .max_steps = DEFAULT_MAX_STEPS,
                       .choices = option_value(call, "choose"),
                       .book = call_rulebook(call)};
  if (!check_options(call) || !document_start(call, &stepping.document) ||
      !option_count(call, "max-steps", &stepping.max_steps))
    return;
  stepping.trees = wants_trees(call, stepping.document.page.format);
  stepping.system = load_system(call, &stepping.book);
  if (stepping.system) {
    call->state = &stepping;
    call->imp_rules = stepping.system->dialect.imp;
    Loader loader =
        call_loader(call, option_given(call, "table") ? stepping_show_table
                                                      : stepping_show_trace);
    loader.dialect = &stepping.book.dialect;
    call_load_inputs(call, &loader);
    document_finish(&stepping.document);
    call->state = NULL;
  }
  rulebook_free(&stepping.book);
}

static const RosserOptionInfo OPTIONS[] = {
    {"strategy", "normal|cbv|cbn|applicative|head|body-first",
     "which redex comes next"},
    {"rules", "SYSTEM", "step by a system's name, or by a rule file"},
    {"rename", "capture|clash", "when to rename bound variables"},
    {"choose", "N,N,...",
     "take these redexes (0: the usual), and list the next"},
    {"table", NULL, "show a table of target, knowledge and action"},
    {"scope", "static|dynamic", "the scope of names in the table"},
    {"max-steps", "N", "stop after N steps (1000; 0 for no limit)"},
    {"format", "text|outline|latex|svg|html|tree|bussproofs|ebproof|mathpartir",
     "the last four show each step's derivation"},
    DOCUMENT_OPTIONS,
    {NULL, NULL, NULL},
};

const Command STEP_COMMAND = {
    {"step", "show each step of a reduction",
     "$ rosser step -e '(\\x y. x y) y'\n"
     "   (λx. λy. x y) y\n"
     "   ─────────────── rename y to y'\n"
     "→α (λx. λy'. x y') y\n"
     "   ───────────────── E-Beta\n"
     "→β λy'. y y'\n"
     "1 step, 1 renaming\n"},
    40,
    OPTIONS,
    run,
    stepping_show_imp,
    stepping_show_turing,
};
