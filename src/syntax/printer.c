#include "syntax/printer.h"

#include <math.h>

#include "base/vector.h"
#include "syntax/literal.h"

// The entries of a context, and the members of a set, hang from the last one.
typedef enum { CHAIN_NONE, CHAIN_BARE, CHAIN_BRACED } Chain;

// A node that is partly written. One that is down to its last child leaves the
// stack, and hands its closing parentheses to that child.
typedef struct {
  const Term *term;
  const char *notation; // What is left of it; NULL if only its end is awaited.
  size_t closers;
  bool at_end; // Nothing follows that an open-ended child would swallow.
  Chain chain; // Of its first child.
} Frame;

typedef struct {
  Context *context;
  Text *out;
  PrintStyle style;
  VECTOR(Frame) frames;
  VECTOR(size_t) starts; // Of the nodes whose ends are awaited.
} Printer;

static Precedence precedence_of_constant(Constant constant) {
  bool negative = false;
  switch (constant.kind) {
  case CONSTANT_INTEGER: negative = constant.as.integer < 0; break;
  case CONSTANT_BIG_INTEGER: negative = constant.as.blob->negative; break;
  case CONSTANT_FLOAT:
    if (!isfinite(constant.as.real)) return PRECEDENCE_PRODUCT;
    negative = signbit(constant.as.real);
    break;
  default: break;
  }
  return negative ? PRECEDENCE_NEGATION : PRECEDENCE_ATOM;
}

static bool needs_parentheses(const Term *parent, const Term *child,
                              Precedence wanted, bool at_end) {
  const Operator *info = term_operator(child);
  if (info->open_ended)
    return !at_end || (child->op == OP_LAMBDA && wanted == PRECEDENCE_ATOM);
  if (child->op != OP_CONSTANT) return info->precedence < wanted;
  // -3 is a literal, so the negation of 3 is -(3).
  return (parent->op == OP_NEGATE && term_is_number(child)) ||
         precedence_of_constant(term_value(child)) < wanted;
}

static bool wants_parentheses(const Printer *printer, const Term *term) {
  if (!printer->style.parenthesize) return false;
  const Operator *info = term_operator(term);
  return info->sort <= SORT_TYPE && info->precedence < PRECEDENCE_ATOM;
}

static void write_closers(Text *out, size_t count) {
  if (!count || !text_reserve(out, count)) return;
  memset(out->bytes + out->length, ')', count);
  out->length += count;
}

static bool push(Printer *printer, Frame frame) {
  return VECTOR_PUSH(printer->context, &printer->frames, frame);
}

static bool is_link(const Term *term) {
  return term_is_entry(term) || term->op == OP_INSERT;
}

static Chain chain_of(const Term *term) {
  if (term->op == OP_ASSUME) return CHAIN_BARE;
  while (is_link(term)) term = term_child(term, 0);
  return term->op == OP_EMPTY ? CHAIN_BRACED : CHAIN_NONE;
}

static const char *link_notation(const Term *link, Chain chain, bool ascii) {
  if (link->op == OP_INSERT) return "%0, %1";
  if (term_child(link, ENTRY_VALUE)->op == OP_HEADER) return "%0, %1%2";
  if (chain == CHAIN_BARE) return "%0, %1 : %2";
  return ascii ? "%0, %1 |-> %2" : "%0, %1 ↦ %2";
}

static bool start_link(Printer *printer, const Term *link, size_t closers,
                       Chain chain) {
  const char *notation = link_notation(link, chain, printer->style.ascii);
  if (term_child(link, 0)->op == OP_EMPTY) notation += strlen("%0, ");
  return push(printer, (Frame){link, notation, closers, true, chain});
}

static bool start_node(Printer *printer, const Term *term, size_t closers,
                       bool at_end) {
  const Operator *info = term_operator(term);
  Chain chain = is_link(term) ? chain_of(term) : CHAIN_NONE;
  if (chain == CHAIN_BARE) return start_link(printer, term, closers, chain);
  if (chain == CHAIN_BRACED) {
    text_add_byte(printer->out, '{');
    return push(printer, (Frame){term, "}", closers}) &&
           start_link(printer, term, 0, chain);
  }
  if (term->op == OP_ASSUMED && term_child(term, ENTRY_VALUE)->op == OP_HEADER)
    return push(printer,
                (Frame){term, printer->style.ascii ? "%1%2 in %0" : "%1%2 ∈ %0",
                        closers, at_end});
  if (info->leaf == LEAF_NONE) {
    bool ascii = printer->style.ascii && info->ascii;
    return push(printer, (Frame){term, ascii ? info->ascii : info->notation,
                                 closers, at_end});
  }
  if (info->leaf == LEAF_NAME)
    text_add_bytes(printer->out, term_name(term)->text,
                   term_name(term)->length);
  else if (!literal_write(printer->context, printer->out, term_value(term),
                          printer->style.ascii))
    return false;
  write_closers(printer->out, closers);
  return true;
}

static bool start(Printer *printer, const Term *term, size_t closers,
                  bool at_end) {
  bool watched = term == printer->style.marked ||
                 (printer->style.on_context && term_is_entry(term));
  if (!watched) return start_node(printer, term, closers, at_end);
  return VECTOR_PUSH(printer->context, &printer->starts,
                     printer->out->length) &&
         push(printer, (Frame){term, NULL, closers}) &&
         start_node(printer, term, 0, at_end);
}

static void report_range(Printer *printer, const Term *term) {
  const PrintStyle *style = &printer->style;
  size_t first = VECTOR_POP(&printer->starts);
  if (term != style->marked) {
    style->on_context(style->owner, first, printer->out->length);
    return;
  }
  style->mark[0] = first;
  style->mark[1] = printer->out->length;
}

static bool start_child(Printer *printer, size_t index) {
  Frame frame = VECTOR_TOP(&printer->frames);
  const Term *child = term_child(frame.term, index);
  if (frame.chain && index == 0 &&
      (frame.chain == CHAIN_BRACED || child->op == OP_ASSUME))
    return start_link(printer, child, 0, frame.chain);
  Precedence wanted = term_operator(frame.term)->children[index].precedence;
  bool last = !*frame.notation;
  bool at_end = last ? frame.at_end : wanted == PRECEDENCE_ANY;
  bool enclosed = needs_parentheses(frame.term, child, wanted, at_end) ||
                  wants_parentheses(printer, child);
  if (enclosed) text_add_byte(printer->out, '(');
  printer->frames.count -= last;
  return start(printer, child, (last ? frame.closers : 0) + enclosed,
               at_end || enclosed);
}

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

// `at` is just inside a %( group. Skips it if its child is absent or empty.
static const char *enter_group(const Term *term, const char *at) {
  const char *child = strchr(at, '%');
  Op op = term_child(term, (size_t)(child[1] - '0'))->op;
  return op == OP_ABSENT || op == OP_EMPTY ? strchr(child + 2, '%') + 2 : at;
}

// Writes the innermost node's notation, up to its next child.
static bool resume(Printer *printer) {
  Frame *frame = &VECTOR_TOP(&printer->frames);
  if (!frame->notation) report_range(printer, frame->term);
  for (const char *at = frame->notation; at && *at;) {
    if (at[0] != '%' || at[1] == ' ') {
      text_add_byte(printer->out, *at++);
    } else if (is_digit(at[1])) {
      frame->notation = at + 2;
      return start_child(printer, (size_t)(at[1] - '0'));
    } else {
      at = at[1] == '(' ? enter_group(frame->term, at + 2) : at + 2;
    }
  }
  write_closers(printer->out, VECTOR_POP(&printer->frames).closers);
  return true;
}

bool term_print(Context *context, Text *out, const Term *term,
                PrintStyle style) {
  Frame frames[128];
  size_t starts[32];
  Printer printer = {context, out, style, VECTOR_ON(frames), VECTOR_ON(starts)};
  bool enclosed = wants_parentheses(&printer, term);
  if (enclosed) text_add_byte(out, '(');
  bool going = start(&printer, term, enclosed, true);
  while (going && printer.frames.count && !out->failed)
    going = context_tick(context) && resume(&printer);
  VECTOR_FREE(context, &printer.frames);
  VECTOR_FREE(context, &printer.starts);
  return going && !out->failed;
}

Brief term_brief(Context *context, const Term *term) {
  Brief brief;
  Text text = TEXT_ON(brief.text);
  text.capacity -= sizeof "...";
  if (!term_print(context, &text, term, (PrintStyle){0})) {
    while (text.length && (unsigned char)text.bytes[text.length - 1] >= 0x80)
      text.length--;
    text.capacity = sizeof brief.text;
    text_add(&text, "...");
  }
  text_string(&text);
  return brief;
}
