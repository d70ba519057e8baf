// The operator table: for each construct, its children, what they bind, and how
// it is written. Printing, substitution, free names and α-equality are written
// once, over this table.
#ifndef ROSSER_SYNTAX_OPERATOR_H
#define ROSSER_SYNTAX_OPERATOR_H

#include "base/symbol.h"

typedef enum {
  OP_ABSENT, // An annotation that was left out.
  OP_VARIABLE,
  OP_CONSTANT,
  OP_NUMERAL, // An integer literal that stands for a Church numeral.
  OP_LAMBDA,
  OP_APPLY,
  OP_LET,
  OP_LET_REC,
  OP_FUN,
  OP_IF,
  OP_OR,
  OP_AND,
  OP_NOT,
  OP_LESS,
  OP_AT_MOST,
  OP_GREATER,
  OP_AT_LEAST,
  OP_EQUAL,
  OP_UNEQUAL,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_REMAINDER,
  OP_CONCATENATE,
  OP_NEGATE,
  OP_LENGTH,

  OP_INT_TYPE,
  OP_FLOAT_TYPE,
  OP_BOOL_TYPE,
  OP_STR_TYPE,
  OP_TOP_TYPE,
  OP_BASE_TYPE,
  OP_TYPE_VARIABLE,
  OP_FUNCTION_TYPE,
  OP_COUNT,
} Op;

// The positions of children that code picks out by hand.
enum { LAMBDA_NAME, LAMBDA_TYPE, LAMBDA_BODY };
enum { APPLY_FUNCTION, APPLY_ARGUMENT };
enum { LET_NAME, LET_VALUE, LET_BODY };
enum { FUN_NAME, FUN_PARAMETER, FUN_DOMAIN, FUN_RANGE, FUN_VALUE, FUN_BODY };

enum { MOST_CHILDREN = 8 };

typedef enum {
  SORT_TERM,
  SORT_TYPE,
  SORT_BINDER, // A variable that names a binding, and is not an occurrence.
} Sort;

typedef enum {
  PRECEDENCE_ANY,
  PRECEDENCE_OR,
  PRECEDENCE_AND,
  PRECEDENCE_NOT,
  PRECEDENCE_COMPARISON,
  PRECEDENCE_SUM,
  PRECEDENCE_PRODUCT,
  PRECEDENCE_NEGATION,
  PRECEDENCE_APPLICATION,
  PRECEDENCE_ATOM,
} Precedence;

// What a node holds in place of children.
typedef enum { LEAF_NONE, LEAF_NAME, LEAF_CONSTANT } Leaf;

typedef struct {
  Sort sort;
  Precedence precedence; // The loosest that stands here without parentheses.
  uint8_t binders;       // A bit for each sibling whose name is bound here.
} Child;

typedef struct {
  const char *symbol; // For messages.
  // %0 is the first child. %( and %) enclose text that goes with an annotation.
  const char *notation;
  const char *ascii; // NULL when the notation is ASCII already.
  Sort sort;
  Precedence precedence;
  bool open_ended; // Its last child reaches as far right as it can.
  Keyword keyword; // The word in its notation that a binding would hide.
  Leaf leaf;
  uint8_t arity;
  bool binds;
  Child children[MOST_CHILDREN];
} Operator;

extern const Operator OPERATORS[OP_COUNT];

#endif
