#include "syntax/operator.h"

// clang-format off
#define BINDER {SORT_BINDER, PRECEDENCE_ANY, 0}
#define TYPE {SORT_TYPE, PRECEDENCE_ANY, 0}
#define TERM {SORT_TERM, PRECEDENCE_ANY, 0}
#define TERM_UNDER(binder) {SORT_TERM, PRECEDENCE_ANY, 1U << (binder)}
#define OPERAND(precedence) {SORT_TERM, (precedence), 0}

#define INFIX(text, level) \
  .symbol = (text), .notation = "%0 " text " %1", .precedence = (level), \
  .arity = 2, .children = {OPERAND(level), OPERAND((level) + 1)}
#define PREFIX(text, space, level, operand_level) \
  .symbol = (text), .notation = text space "%0", .precedence = (level), \
  .arity = 1, .children = {OPERAND(operand_level)}
#define LEAF(of_sort, holding) \
  .sort = (of_sort), .leaf = (holding), .precedence = PRECEDENCE_ATOM
#define WORD(of_sort, text) \
  .sort = (of_sort), .symbol = (text), .notation = (text), \
  .precedence = PRECEDENCE_ATOM

const Operator OPERATORS[OP_COUNT] = {
  [OP_ABSENT] = {WORD(SORT_TYPE, "?")},
  [OP_VARIABLE] = {LEAF(SORT_TERM, LEAF_NAME)},
  [OP_CONSTANT] = {LEAF(SORT_TERM, LEAF_CONSTANT)},
  [OP_NUMERAL] = {LEAF(SORT_TERM, LEAF_CONSTANT)},
  [OP_LAMBDA] = {
    "λ", "λ%0%(:%1%). %2", "\\%0%(:%1%). %2",
    .open_ended = true, .binds = true, .arity = 3,
    .children = {BINDER, TYPE, TERM_UNDER(LAMBDA_NAME)}},
  [OP_APPLY] = {
    "application", "%0 %1", .precedence = PRECEDENCE_APPLICATION, .arity = 2,
    .children = {OPERAND(PRECEDENCE_APPLICATION), OPERAND(PRECEDENCE_ATOM)}},
  [OP_LET] = {
    "let", "let %0 = %1 in %2",
    .open_ended = true, .binds = true, .arity = 3,
    .children = {BINDER, TERM, TERM_UNDER(LET_NAME)}},
  [OP_LET_REC] = {
    "let rec", "let rec %0 = %1 in %2",
    .open_ended = true, .binds = true, .arity = 3,
    .children = {BINDER, TERM_UNDER(LET_NAME), TERM_UNDER(LET_NAME)}},
  [OP_FUN] = {
    "fun", "fun %0(%1%(:%2%))%(:%3%) = %4 in %5",
    .open_ended = true, .binds = true, .arity = 6,
    .children = {BINDER, BINDER, TYPE, TYPE, TERM_UNDER(FUN_PARAMETER),
                 TERM_UNDER(FUN_NAME)}},
  [OP_IF] = {
    "if", "if %0 then %1 else %2", .keyword = KEYWORD_IF,
    .open_ended = true, .arity = 3, .children = {TERM, TERM, TERM}},
  [OP_OR] = {INFIX("or", PRECEDENCE_OR), .keyword = KEYWORD_OR},
  [OP_AND] = {INFIX("and", PRECEDENCE_AND), .keyword = KEYWORD_AND},
  [OP_NOT] = {PREFIX("not", " ", PRECEDENCE_NOT, PRECEDENCE_NOT),
              .keyword = KEYWORD_NOT},
  [OP_LESS] = {INFIX("<", PRECEDENCE_COMPARISON)},
  [OP_AT_MOST] = {INFIX("<=", PRECEDENCE_COMPARISON)},
  [OP_GREATER] = {INFIX(">", PRECEDENCE_COMPARISON)},
  [OP_AT_LEAST] = {INFIX(">=", PRECEDENCE_COMPARISON)},
  [OP_EQUAL] = {INFIX("==", PRECEDENCE_COMPARISON)},
  [OP_UNEQUAL] = {INFIX("!=", PRECEDENCE_COMPARISON)},
  [OP_ADD] = {INFIX("+", PRECEDENCE_SUM)},
  [OP_SUBTRACT] = {INFIX("-", PRECEDENCE_SUM)},
  [OP_MULTIPLY] = {INFIX("*", PRECEDENCE_PRODUCT)},
  [OP_DIVIDE] = {INFIX("/", PRECEDENCE_PRODUCT)},
  [OP_REMAINDER] = {INFIX("%", PRECEDENCE_PRODUCT)},
  [OP_CONCATENATE] = {INFIX("^", PRECEDENCE_SUM)},
  // Its operand binds tighter than it does, because -- starts a comment.
  [OP_NEGATE] = {PREFIX("-", "", PRECEDENCE_NEGATION, PRECEDENCE_APPLICATION)},
  [OP_LENGTH] = {PREFIX("len", " ", PRECEDENCE_APPLICATION, PRECEDENCE_ATOM),
                 .keyword = KEYWORD_LEN},

  [OP_INT_TYPE] = {WORD(SORT_TYPE, "Int")},
  [OP_FLOAT_TYPE] = {WORD(SORT_TYPE, "Float")},
  [OP_BOOL_TYPE] = {WORD(SORT_TYPE, "Bool")},
  [OP_STR_TYPE] = {WORD(SORT_TYPE, "Str")},
  [OP_TOP_TYPE] = {WORD(SORT_TYPE, "Top")},
  [OP_BASE_TYPE] = {LEAF(SORT_TYPE, LEAF_NAME)},
  [OP_TYPE_VARIABLE] = {LEAF(SORT_TYPE, LEAF_NAME)},
  [OP_FUNCTION_TYPE] = {
    "→", "%0 → %1", "%0 -> %1", SORT_TYPE, PRECEDENCE_OR, .arity = 2,
    .children = {{SORT_TYPE, PRECEDENCE_AND, 0}, TYPE}},
};
// clang-format on
