// tree = name | literal "[" text "]" | operator form
//
// Each operator's form is read by following the template that writes it.
#include "base/integer.h"
#include "base/scope.h"
#include "base/suggestion.h"
#include "base/unicode.h"
#include "notation/abt.h"
#include "notation/abt_form.h"
#include "notation/chains.h"
#include "notation/messages.h"

typedef struct {
  Op op;
  const Operator *info;
  const Symbol *name;
  const char *start;
  const char *form, *rest;
  size_t scope_depth; // Outside the node.
  const Term *children[MOST_CHILDREN];
} Frame;

typedef struct {
  Scanner *scanner;
  Context *context;
  AbtForms forms;
  Scope bound;
  VECTOR(Frame) frames;
  const Term *result;
} Reader;

static void skip_blanks(Scanner *scanner) {
  for (;; scanner_skip_line(scanner)) {
    scanner_skip_space(scanner);
    const char *at = scanner->at;
    if (*at != '#' && strncmp(at, "--", 2) != 0 && strncmp(at, "//", 2) != 0)
      return;
  }
}

static bool is_word_character(int32_t character, bool first) {
  if (character == INVALID_CHARACTER) return false;
  return character == '_' || character == '\'' ||
         unicode_is_letter(character) ||
         (!first && ((character >= '0' && character <= '9') ||
                     unicode_is_suffix(character)));
}

static const Symbol *read_word(Scanner *scanner, const char *wanted) {
  const char *start = scanner->at;
  for (const char *at = start;
       at < scanner->end && is_word_character(unicode_next(&at, scanner->end),
                                              scanner->at == start);)
    scanner->at = at;
  if (scanner->at > start)
    return symbol_intern(scanner->context, start,
                         (size_t)(scanner->at - start));
  scanner_expected(scanner, wanted);
  return NULL;
}

static bool expect(Scanner *scanner, char mark) {
  skip_blanks(scanner);
  if (*scanner->at != mark)
    return scanner_expected(scanner, (char[]){'`', mark, '`', '\0'});
  scanner->at++;
  return true;
}

static size_t child_at(const char *slot) { return (size_t)(slot[1] - '0'); }

// Hands a finished tree to the operator that waits for it.
static void give(Reader *reader, const Term *term) {
  if (!reader->frames.count) {
    reader->result = term;
    return;
  }
  Frame *frame = &VECTOR_TOP(&reader->frames);
  frame->children[child_at(frame->rest - 2)] = term;
  scope_leave(&reader->bound, frame->scope_depth);
}

static const Term *boolean(Scanner *scanner, const Symbol *word, Span span) {
  return term_constant(scanner->arena, OP_CONSTANT, span,
                       constant_boolean(word->keyword == KEYWORD_TRUE));
}

static bool is_boolean(const Symbol *word) {
  return word->keyword == KEYWORD_TRUE || word->keyword == KEYWORD_FALSE;
}

static const Term *read_boolean(Scanner *scanner) {
  static const char wanted[] = "`true` or `false`";
  const char *start = scanner->at;
  const Symbol *word = read_word(scanner, wanted);
  if (!word) return NULL;
  if (is_boolean(word))
    return boolean(scanner, word, scanner_span(scanner, start));
  scanner->at = start;
  scanner_expected(scanner, wanted);
  return NULL;
}

// The book writes str[hello], with no quotes.
static const Term *read_bare_string(Scanner *scanner, const char *start) {
  for (scanner->at = start; !strchr("]\n", *scanner->at);) {
    const char *next = scanner->at;
    if (unicode_next(&next, scanner->end) == INVALID_CHARACTER) break;
    scanner->at = next;
  }
  Constant value;
  if (!constant_string(scanner->context, start, (size_t)(scanner->at - start),
                       "", 0, &value))
    return NULL;
  const Term *term = term_constant(scanner->arena, OP_CONSTANT,
                                   scanner_span(scanner, start), value);
  constant_free(scanner->context, value);
  return term;
}

static const Term *read_literal(Scanner *scanner, ConstantKind kind) {
  const char *inside = ++scanner->at;
  scanner_skip_space(scanner);
  const char *start = scanner->at;
  const Term *term = NULL;
  if (kind == CONSTANT_STRING) {
    term = *start == '"' ? scanner_string(scanner)
                         : read_bare_string(scanner, inside);
  } else if (kind == CONSTANT_BOOLEAN) {
    term = read_boolean(scanner);
  } else {
    scanner->at += strcspn(start, "]); \t\n");
    if (scanner->at > start) term = scanner_number(scanner, start);
    else scanner_expected(scanner, "a number");
  }
  if (term && kind == CONSTANT_FLOAT && constant_is_integer(term_value(term)))
    term = term_constant(scanner->arena, OP_CONSTANT, term->span,
                         constant_float(integer_to_float(term_value(term))));
  return term && expect(scanner, ']') ? term : NULL;
}

static const Operator *find_operator(const Reader *reader, const Symbol *word,
                                     Sort sort, Op *op) {
  const Operator *declared = dialect_operator(reader->scanner->dialect, word);
  *op = OP_CUSTOM;
  if (declared && declared->sort == sort) return declared;
  for (*op = 0; *op < OP_COUNT; ++*op)
    if (abt_name(*op) && OPERATORS[*op].sort == sort &&
        strcmp(abt_name(*op), word->text) == 0)
      return &OPERATORS[*op];
  return NULL;
}

static void unknown_operator(Reader *reader, const Symbol *word, Sort sort,
                             Span span) {
  fail(reader->context, STATUS_BAD_INPUT, span, ERROR_ABT_UNKNOWN, word->text,
       sort == SORT_TYPE ? "types" : "terms");
  Suggestion suggestion = suggestion_for(word->text);
  for (Op op = 0; op < OP_COUNT; op++)
    if (abt_name(op) && OPERATORS[op].sort == sort)
      suggestion_consider(&suggestion, abt_name(op));
  if (suggestion.best)
    hint(reader->context, HINT_DID_YOU_MEAN, suggestion.best);
  else if (sort == SORT_TERM) hint(reader->context, HINT_ABT_UNKNOWN);
}

// Whether braces come next, or after a label.
static bool types_ahead(const Scanner *scanner) {
  const char *at = scanner->at;
  if (*at == '[') at += strcspn(at, "{(\n");
  return *at == '{';
}

static bool needs_type(Op op) {
  return op == OP_ASCRIBE || op == OP_TYPE_APPLY;
}

static void open_operator(Reader *reader, const Symbol *word, Sort sort,
                          const char *start, Span span) {
  Frame frame = {
      .name = word, .start = start, .scope_depth = scope_depth(&reader->bound)};
  frame.info = find_operator(reader, word, sort, &frame.op);
  if (frame.info) {
    frame.form = abt_form(&reader->forms, frame.info,
                          types_ahead(reader->scanner) || needs_type(frame.op));
  } else if (sort == SORT_TERM && strcmp(word->text, ABT_CALL) == 0) {
    frame.info = &OPERATORS[frame.op = OP_APPLY];
    frame.form = ABT_CALL_FORM;
  } else {
    unknown_operator(reader, word, sort, span);
  }
  frame.rest = frame.form;
  if (frame.form) (void)VECTOR_PUSH(reader->context, &reader->frames, frame);
}

static const Term *leaf(Reader *reader, const Symbol *word, Sort sort,
                        Span span) {
  Scanner *scanner = reader->scanner;
  Op op = OP_ABSENT;
  const Operator *info = find_operator(reader, word, sort, &op);
  bool bound = scope_find(
      &reader->bound,
      sort == SORT_TERM ? word : symbol_for_type(scanner->context, word));
  if (info && !info->arity && !bound)
    return term_make(scanner->arena, op, info, span, NULL);
  if (sort == SORT_TYPE && word->text[0] == '\'')
    return term_named(scanner->arena, OP_TYPE_VARIABLE, span, word);
  if (sort == SORT_TYPE)
    return term_variable_at(scanner->arena, span,
                            symbol_for_type(scanner->context, word));
  return is_boolean(word) && !bound ? boolean(scanner, word, span)
                                    : scanner_variable(scanner, word, span);
}

static void open_tree(Reader *reader, Sort sort) {
  Scanner *scanner = reader->scanner;
  skip_blanks(scanner);
  const char *start = scanner->at;
  if (sort == SORT_TYPE && *start == '?') {
    scanner->at++;
    give(reader, &ABSENT);
    return;
  }
  const Symbol *word =
      read_word(scanner, sort == SORT_TYPE ? "a type" : "a term");
  if (!word) return;
  Span span = scanner_span(scanner, start);
  scanner->at += strspn(scanner->at, " \t");
  for (size_t kind = 0; kind < CONSTANT_KIND_COUNT; kind++)
    if (*scanner->at == '[' && sort == SORT_TERM &&
        strcmp(word->text, ABT_LITERALS[kind]) == 0) {
      give(reader, read_literal(scanner, (ConstantKind)kind));
      return;
    }
  if (*scanner->at && strchr("({[", *scanner->at))
    open_operator(reader, word, sort, start, span);
  else give(reader, leaf(reader, word, sort, span));
}

static void read_label(Reader *reader) {
  Scanner *scanner = reader->scanner;
  skip_blanks(scanner);
  const char *start = scanner->at;
  size_t digits = strspn(start, "0123456789");
  scanner->at += digits;
  const Symbol *name = digits ? symbol_intern(scanner->context, start, digits)
                              : read_word(scanner, "a label");
  give(reader, term_named(scanner->arena, OP_LABEL,
                          scanner_span(scanner, start), name));
}

static void read_binder(Reader *reader, const Term **binder, bool of_type) {
  Scanner *scanner = reader->scanner;
  skip_blanks(scanner);
  const char *start = scanner->at;
  const Symbol *word = read_word(scanner, "a name to bind");
  Span span = scanner_span(scanner, start);
  if (of_type) word = symbol_for_type(scanner->context, word);
  if (!word) return;
  const Term *variable = of_type ? term_variable_at(scanner->arena, span, word)
                                 : scanner_variable(scanner, word, span);
  if (!variable || !scope_bind(&reader->bound, word, variable)) return;
  if (!*binder) *binder = variable;
  else if (term_name(*binder) != term_name(variable))
    fail(reader->context, STATUS_BAD_INPUT, span, ERROR_ABT_BINDER,
         term_name(*binder)->text);
}

static void close_operator(Reader *reader) {
  Frame frame = VECTOR_POP(&reader->frames);
  for (size_t i = 0; i < frame.info->arity; i++)
    if (!frame.children[i]) frame.children[i] = &ABSENT;
  give(reader,
       term_make(reader->scanner->arena, frame.op, frame.info,
                 scanner_span(reader->scanner, frame.start), frame.children));
}

static void hint_at_form(Reader *reader, const Frame *frame) {
  char buffer[256];
  Text form = TEXT_ON(buffer);
  text_add(&form, frame->name->text);
  for (const char *at = frame->form; *at; at++) {
    if (*at != '%') {
      text_add_byte(&form, *at);
      continue;
    }
    Sort sort = frame->info->children[child_at(at++)].sort;
    if (sort == SORT_BINDER) text_add(&form, "x");
    else if (sort == SORT_LABEL) text_add(&form, "l");
    else text_add(&form, sort == SORT_TYPE ? "t" : "e");
  }
  hint(reader->context, HINT_ABT_SHAPE, text_string(&form));
}

// Takes the next part of the innermost operator's form.
static void advance(Reader *reader) {
  Frame *frame = &VECTOR_TOP(&reader->frames);
  const char *part = frame->rest;
  frame->rest += *part == '%' ? 2 : 1;
  if (!*part) {
    close_operator(reader);
  } else if (*part != '%') {
    if (*part != ' ' && !expect(reader->scanner, *part))
      hint_at_form(reader, frame);
  } else {
    Sort sort = frame->info->children[child_at(part)].sort;
    if (sort == SORT_BINDER)
      read_binder(reader, &frame->children[child_at(part)],
                  frame->op == OP_FORALL || frame->op == OP_TYPE_LAMBDA);
    else if (sort == SORT_LABEL) read_label(reader);
    else open_tree(reader, sort == SORT_TYPE ? SORT_TYPE : SORT_TERM);
  }
}

bool abt_read(Scanner *scanner, ForeignItem *item) {
  Context *context = scanner->context;
  for (skip_blanks(scanner); *scanner->at == ';'; skip_blanks(scanner))
    scanner->at++;
  const char *start = scanner->at;
  if (start == scanner->end) return false;
  Reader reader = {scanner, context, {scanner->arena}, {.context = context}};
  open_tree(&reader, SORT_TERM);
  while (reader.frames.count && !failed(context) && context_tick(context))
    advance(&reader);
  *item = (ForeignItem){.span = scanner_span(scanner, start)};
  scanner->at += strspn(scanner->at, " \t");
  if (!failed(context) && !strchr(";\n#-/", *scanner->at))
    scanner_expected(scanner, "the end of the item");
  if (!failed(context)) chains_check(context, reader.result);
  if (failed(context)) scanner_recover(scanner, start);
  else item->term = reader.result;
  VECTOR_FREE(context, &reader.frames);
  scope_free(&reader.bound);
  abt_forms_free(&reader.forms);
  return true;
}
