#include "api/derivation.h"
#include "api/document.h"
#include "api/options.h"
#include "api/report.h"
#include "api/systems.h"
#include "base/embedded.h"
#include "base/json.h"
#include "render/table.h"

static void write_judgment_names(Text *out, const System *system, bool json) {
  for (size_t i = 0; i < system->judgments.count; i++) {
    const Symbol *name = system->judgments.items[i]->name;
    if (i) text_add(out, ", ");
    if (json) json_string(out, name->text, name->length);
    else text_add(out, name->text);
  }
}

// `more` is further fields, or NULL.
static void print_json(Call *call, const System *system, Text *more) {
  Text name = {.context = call->context};
  Text fields = {.context = call->context};
  text_add(&name, system->name->text);
  json_string_field(&fields, "description", system->description);
  text_add(&fields, ", \"judgments\": [");
  write_judgment_names(&fields, system, true);
  text_add_byte(&fields, ']');
  if (more) text_add(&fields, text_string(more));
  report_result(call, STATUS_OK, &name, &fields);
  text_free(&fields);
}

static void list_systems(Call *call, Document *document, Rulebook *book) {
  VECTOR(const char *) cells = {0};
  for (const EmbeddedFile *file = EMBEDDED_RULES; file->name; file++) {
    // The files in subfolders are only parts of systems.
    if (strchr(file->path, '/') != strrchr(file->path, '/')) continue;
    const System *system = rulebook_load(book, file->name);
    if (!system || !VECTOR_PUSH(call->context, &cells, file->name) ||
        !VECTOR_PUSH(call->context, &cells, system->description))
      break;
    if (call->json) print_json(call, system, NULL);
  }
  if (!call->json && !failed(call->context)) {
    Table table = {2,
                   cells.count / 2,
                   {"System", "What it is"},
                   {true, true},
                   cells.items};
    Text out = document_item(document);
    render_table(call->context, &out, &document->page, &table);
    report_output(call, STATUS_OK, &out);
  }
  VECTOR_FREE(call->context, &cells);
}

static void write_operator(Text *out, const Operator *info) {
  text_add(out, "operator ");
  operator_write(out, info);
  text_add(out, info->sort == SORT_TYPE ? " : type\n" : "\n");
}

static void write_stem(Text *out, const Stem *stem, bool ascii) {
  text_add(out, "metavariable ");
  dialect_write_name(out, stem->name, ascii);
  text_add(out, " :");
  if (!stem->infix) text_format(out, " %s", sort_name(stem->sort));
  for (uint64_t choices = stem->choices; choices; choices &= choices - 1)
    text_format(out, " %s", OPERATORS[__builtin_ctzll(choices)].symbol);
  text_add_byte(out, '\n');
}

static void write_judgment(Text *out, const Judgment *judgment, bool ascii) {
  const Form *form = &judgment->form;
  const char *before = " gives ";
  text_format(out, "judgment %s: ", judgment->name->text);
  form_write(out, form, ascii);
  for (size_t i = 0, hole = 0; i < form->part_count; i++) {
    if (!form->parts[i].is_hole || !judgment_gives(judgment, hole++)) continue;
    text_add(out, before);
    dialect_write_name(out, form->parts[i].name, ascii);
    before = ", ";
  }
  text_add_byte(out, '\n');
}

// As a rule file has them, so that an outline can be saved and changed.
static void write_declarations(Text *out, const System *system, bool ascii) {
  const Dialect *dialect = &system->dialect;
  if (*system->description) {
    text_add(out, "# ");
    text_add_visible(out, system->description, strlen(system->description));
    text_add(out, "\n\n");
  }
  if (dialect->imp) text_add(out, "language imp\n");
  for (size_t i = 0; i < dialect->declared.count; i++)
    write_operator(out, dialect->declared.items[i]);
  for (size_t i = 0; i < dialect->stems.count; i++) {
    const Stem *stem = &dialect->stems.items[i];
    if (dialect_stem(dialect, stem->name) == stem) write_stem(out, stem, ascii);
  }
  text_add_byte(out, '\n');
  for (size_t i = 0; i < system->judgments.count; i++)
    write_judgment(out, system->judgments.items[i], ascii);
  text_add_byte(out, '\n');
}

// A typeset page has no declarations, but must still say what ⊕ stands for.
static void note_operator_stems(Text *out, const Page *page,
                                const System *system) {
  for (size_t i = 0; i < system->dialect.stems.count; i++) {
    const Stem *stem = &system->dialect.stems.items[i];
    if (!stem->infix || dialect_stem(&system->dialect, stem->name) != stem)
      continue;
    char buffer[160];
    Text note = TEXT_ON(buffer);
    text_format(&note, "`%s` is any of", stem->name->text);
    for (uint64_t choices = stem->choices; choices; choices &= choices - 1)
      text_format(&note, " `%s`", OPERATORS[__builtin_ctzll(choices)].symbol);
    page_note(out, page, text_string(&note));
  }
}

static void write_admissible(Text *out, const Page *page,
                             const System *system) {
  Text line = {.context = out->context};
  for (size_t i = 0; i < system->rules.count; i++) {
    const Rule *rule = system->rules.items[i];
    if (!rule->admissible) continue;
    text_add(&line, line.length ? ", " : "admissible ");
    text_add(&line, rule->name->text);
  }
  if (line.length && page->format > FORMAT_OUTLINE)
    page_note(out, page, text_string(&line));
  else if (line.length) text_format(out, "\n%s\n", text_string(&line));
  text_free(&line);
}

static void print_rules(Call *call, Document *document, const System *system,
                        const Proof *const *rules) {
  const Page *page = &document->page;
  Text out = call->json ? (Text){call->context} : document_item(document);
  if (call->json) {
    text_add(&out, ", \"rules\": [");
    for (size_t i = 0; i < system->rules.count; i++) {
      if (i) text_add(&out, ", ");
      render_proof_json(call->context, &out, rules[i]);
    }
    text_add_byte(&out, ']');
    print_json(call, system, &out);
    text_free(&out);
    return;
  }
  if (page->format <= FORMAT_OUTLINE)
    write_declarations(&out, system, call->style.ascii);
  else note_operator_stems(&out, page, system);
  render_rules(call->context, &out, page, rules, system->rules.count);
  write_admissible(&out, page, system);
  report_output(call, STATUS_OK, &out);
}

static void show_system(Call *call, Document *document, const System *system) {
  Arena before = *call->arena;
  const Proof **rules =
      system
          ? arena_allocate(call->arena, system->rules.count * sizeof(Proof *))
          : NULL;
  for (size_t i = 0; rules && i < system->rules.count; i++)
    rules[i] = proof_of_rule(call, system->rules.items[i]);
  if (rules && !failed(call->context))
    print_rules(call, document, system, rules);
  arena_rewind(call->arena, &before);
  if (failed(call->context)) report_failure(call, NO_SPAN, NULL);
}

// The inputs are names of systems. Standard input stands for none.
static void run(Call *call) {
  Document document;
  if (!document_start(call, &document)) return;
  // An outline of rules is a rule file, which has no place for definitions.
  document.defined = call->definitions->all.count;
  Rulebook book = call_rulebook(call);
  const char *chosen = option_value(call, "rules");
  bool shown = chosen;
  if (chosen) show_system(call, &document, rulebook_load(&book, chosen));
  for (size_t i = 0; i < call->input_count; i++) {
    const RosserInput *input = &call->inputs[i];
    const Symbol *name =
        input->text ? symbol_intern(call->context, input->text, input->length)
                    : symbol_of(call->context, input->name ? input->name : "-");
    if (!name || strcmp(name->text, "-") == 0) continue;
    show_system(call, &document, rulebook_load(&book, name->text));
    shown = true;
  }
  if (!shown && !failed(call->context)) list_systems(call, &document, &book);
  document_finish(&document);
  rulebook_free(&book);
}

static const RosserOptionInfo OPTIONS[] = {
    {"rules", "SYSTEM", "the system to show, which may also just be named"},
    {"format", "tree|outline|bussproofs|ebproof|mathpartir|svg|html",
     "how to show the rules; an outline is a rule file"},
    DOCUMENT_OPTIONS,
    {NULL, NULL, NULL},
};

const Command RULES_COMMAND = {
    {"rules", "list the rule systems, or show the rules of one",
     "$ rosser rules simple --format outline | grep -B 2 -A 1 T-App\n"
     "Γ ⊢ e1 : τ1 → τ2\n"
     "Γ ⊢ e2 : τ1\n"
     "---------------- T-App\n"
     "Γ ⊢ e1 e2 : τ2\n",
     "[SYSTEM...]"},
    110,
    OPTIONS,
    run,
};
