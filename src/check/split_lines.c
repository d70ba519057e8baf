// Finds where the lines of a block begin and end.
#include "check/messages.h"
#include "check/reading.h"

typedef struct {
  Lexer *lexer;
  Context *context;
  Lines *lines;
  size_t margin; // The heading's indentation.

  Line line; // The one in progress.
  size_t indent;
  int depth;
  Token last;
  bool empty;
} Splitter;

static bool at_heading(const Lexer *lexer) {
  BlockHeading heading;
  return lexer->token.starts_line && heading_ahead(lexer, &heading);
}

static void skip_to(Lexer *lexer, uint32_t position) {
  while (lexer->token.kind != TOKEN_END && lexer->token.span.start < position)
    lexer_advance(lexer);
}

static void open_line(Splitter *splitter, Line line) {
  splitter->line = line;
  splitter->indent = lexer_indent(splitter->lexer);
  splitter->depth = 0;
  splitter->empty = true;
}

static void take_token(Splitter *splitter) {
  splitter->last = splitter->lexer->token;
  if (splitter->empty) splitter->line.span.start = splitter->last.span.start;
  splitter->line.span.end = splitter->last.span.end;
  splitter->depth += token_nesting(splitter->last.kind);
  splitter->empty = false;
  lexer_advance(splitter->lexer);
}

static void close_line(Splitter *splitter, const char *wanted) {
  if (splitter->empty)
    fail(splitter->context, STATUS_BAD_INPUT, splitter->line.span,
         ERROR_EXPECTED_HERE, wanted);
  (void)VECTOR_PUSH(splitter->context, splitter->lines, splitter->line);
}

// Within a line, only an operator that could be nothing else counts.
static size_t arrow_ahead(const Splitter *splitter, Arrow *arrow) {
  const Lexer *lexer = splitter->lexer;
  const char *text = lexer_text(lexer, lexer->token.span);
  bool first = lexer->token.starts_line;
  if (!first && (splitter->depth || lexer_is_tight(lexer))) return 0;
  size_t length = arrow_read(text, arrow);
  if (first || !length) return length;
  bool marked = arrow->ascii || arrow->kind == ARROW_SYSTEM ||
                lexer->token.span.start + length > lexer->token.span.end;
  return marked && strchr(" \t\n", text[length]) ? length : 0;
}

static void take_arrow(Splitter *splitter, Arrow arrow, size_t length) {
  Lexer *lexer = splitter->lexer;
  uint32_t start = lexer->token.span.start;
  uint32_t end = start + (uint32_t)length;
  close_line(splitter, "a term");
  open_line(splitter,
            (Line){.span = {end, end}, .label = {start, end}, .arrow = arrow});
  skip_to(lexer, end);
  // The last token may have run on past the operator, as βx does.
  splitter->empty = lexer->previous_end <= end;
  splitter->line.span.end = (uint32_t)size_max(lexer->previous_end, end);
}

static bool is_operand(const Token *token, int nesting) {
  return token_nesting(token->kind) == nesting ||
         token->kind == TOKEN_INTEGER ||
         (token->kind == TOKEN_NAME && !token->keyword);
}

// Otherwise it would be read as an argument of the line above.
static void refuse_bare_line(const Splitter *splitter) {
  const Token *token = &splitter->lexer->token;
  if (splitter->empty || splitter->depth || !token->starts_line ||
      lexer_indent(splitter->lexer) > splitter->indent ||
      !is_operand(&splitter->last, -1) ||
      !(is_operand(token, 1) || token->kind == TOKEN_LAMBDA))
    return;
  fail(splitter->context, STATUS_BAD_INPUT, token->span, ERROR_NO_ARROW);
  hint(splitter->context, HINT_NO_ARROW);
}

static bool is_outside(const Splitter *splitter) {
  return !splitter->empty && splitter->lexer->token.starts_line &&
         lexer_indent(splitter->lexer) <= splitter->margin;
}

static void split_steps(Splitter *splitter) {
  Lexer *lexer = splitter->lexer;
  while (lexer->token.kind != TOKEN_END && !at_heading(lexer)) {
    Arrow arrow;
    size_t length = arrow_ahead(splitter, &arrow);
    if (length) {
      take_arrow(splitter, arrow, length);
      continue;
    }
    if (is_outside(splitter)) break;
    refuse_bare_line(splitter);
    take_token(splitter);
  }
  close_line(splitter, "a term");
}

static bool rule_ahead(const Lexer *lexer) {
  Token next = lexer_peek(lexer);
  return token_is_by(&lexer->token) && token_is_capital(&next);
}

// A judgment goes on in a deeper line if it has a bracket open, or if no
// judgment could start as that line does.
static bool continues_judgment(const Splitter *splitter) {
  const Lexer *lexer = splitter->lexer;
  const Token *token = &lexer->token;
  if (splitter->empty || !token->starts_line) return true;
  return lexer_indent(lexer) > splitter->indent &&
         (splitter->depth > 0 || token->kind == TOKEN_COLON ||
          token->kind == TOKEN_EVALUATES || token->kind == TOKEN_MAPS_TO ||
          rule_ahead(lexer));
}

// Lines wait here, as their indentation and their index, until one comes that
// is no deeper.
typedef struct {
  size_t indent, index;
} OpenLine;

typedef VECTOR(OpenLine) OpenLines;

static void close_deeper(Splitter *splitter, OpenLines *open, size_t indent) {
  while (open->count && VECTOR_TOP(open).indent >= indent)
    splitter->lines->items[VECTOR_POP(open).index].end = splitter->lines->count;
}

static void close_judgment(Splitter *splitter, OpenLines *open) {
  Context *context = splitter->context;
  size_t index = splitter->lines->count;
  close_deeper(splitter, open, splitter->indent);
  if (index && !open->count) {
    fail(context, STATUS_BAD_INPUT, splitter->line.span, ERROR_TWO_ROOTS);
    hint(context, HINT_TWO_ROOTS);
  }
  close_line(splitter, "a judgment");
  if (!failed(context))
    (void)VECTOR_PUSH(context, open, (OpenLine){splitter->indent, index});
}

static void split_judgments(Splitter *splitter) {
  Lexer *lexer = splitter->lexer;
  OpenLines open = {0};
  while (lexer->token.kind != TOKEN_END && !at_heading(lexer) &&
         !is_outside(splitter)) {
    if (!continues_judgment(splitter)) {
      close_judgment(splitter, &open);
      open_line(splitter, (Line){0});
    }
    take_token(splitter);
  }
  close_judgment(splitter, &open);
  close_deeper(splitter, &open, 0);
  VECTOR_FREE(splitter->context, &open);
}

bool split_lines(Lexer *lexer, const BlockHeading *heading, Lines *lines) {
  Splitter splitter = {lexer, lexer->context, lines, lexer_indent(lexer)};
  Span end = {heading->end, heading->end};
  if (!heading->has_colon)
    fail(lexer->context, STATUS_BAD_INPUT, end, ERROR_EXPECTED_HERE, "`:`");
  lines->count = 0;
  skip_to(lexer, heading->end);
  open_line(&splitter, (Line){.span = end});
  if (heading->kind == BLOCK_DERIVATION) split_judgments(&splitter);
  else split_steps(&splitter);
  return !failed(lexer->context);
}
