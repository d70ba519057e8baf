#include "syntax/printer.h"

#include <math.h>

#include "base/vector.h"
#include "syntax/literal.h"

// A node that is partly written. One that is down to its last child leaves the
// stack, and hands its closing parentheses to that child.
typedef struct {
  const Term *term;
  const char *notation; // What is left of it.
  size_t closers;
  bool at_end; // Nothing follows that an open-ended child would swallow.
} Frame;

typedef struct {
  Context *context;
  Text *out;
  PrintStyle style;
  VECTOR(Frame) frames;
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

static void write_closers(Text *out, size_t count) {
  if (!count || !text_reserve(out, count)) return;
  memset(out->bytes + out->length, ')', count);
  out->length += count;
}

static bool start(Printer *printer, const Term *term, size_t closers,
                  bool at_end) {
  const Operator *info = term_operator(term);
  if (info->leaf == LEAF_NONE) {
    bool ascii = printer->style.ascii && info->ascii;
    Frame frame = {term, ascii ? info->ascii : info->notation, closers, at_end};
    return VECTOR_PUSH(printer->context, &printer->frames, frame);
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

static bool start_child(Printer *printer, size_t index) {
  Frame frame = VECTOR_TOP(&printer->frames);
  const Term *child = term_child(frame.term, index);
  Precedence wanted = term_operator(frame.term)->children[index].precedence;
  bool last = !*frame.notation;
  bool at_end = last ? frame.at_end : wanted == PRECEDENCE_ANY;
  bool enclosed = needs_parentheses(frame.term, child, wanted, at_end);
  if (enclosed) text_add_byte(printer->out, '(');
  printer->frames.count -= last;
  return start(printer, child, (last ? frame.closers : 0) + enclosed,
               at_end || enclosed);
}

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

// `at` is just inside a %( group. Skips it if its annotation is absent.
static const char *enter_group(const Term *term, const char *at) {
  const char *child = strchr(at, '%');
  bool absent = term_child(term, (size_t)(child[1] - '0'))->op == OP_ABSENT;
  return absent ? strchr(child + 2, '%') + 2 : at;
}

// Writes the innermost node's notation, up to its next child.
static bool resume(Printer *printer) {
  Frame *frame = &VECTOR_TOP(&printer->frames);
  for (const char *at = frame->notation; *at;) {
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
  Printer printer = {context, out, style, VECTOR_ON(frames)};
  bool going = start(&printer, term, 0, true);
  while (going && printer.frames.count && !out->failed)
    going = context_tick(context) && resume(&printer);
  VECTOR_FREE(context, &printer.frames);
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
