#include "support/generate.h"

#include <math.h>

#include "base/integer.h"

// A rough type: a base, and how many integer arguments come before it.
typedef struct {
  bool boolean;
  size_t arguments;
} Shape;

typedef struct Bound {
  const Term *name;
  Shape shape;
  bool first_order;
  const struct Bound *outer;
} Bound;

static const Shape INTEGER = {false, 0};
static const Shape BOOLEAN = {true, 0};

static const Term *term_of(Generator *g, const Bound *scope, Shape shape,
                           size_t size);

size_t generate_below(Generator *generator, size_t bound) {
  generator->seed =
      generator->seed * 6364136223846793005U + 1442695040888963407U;
  return (size_t)(generator->seed >> 33) % bound;
}

static bool one_in(Generator *g, size_t odds) {
  return !generate_below(g, odds);
}

static const Term *named(Generator *g, Op op, const char *name) {
  return term_named(g->arena, op, NO_SPAN, symbol_of(g->arena->context, name));
}

static const Term *any_name(Generator *g) {
  static const char *const names[] = {"x",  "y", "z",  "x'",  "f",
                                      "x1", "α", "be", "rec", "def"};
  return named(
      g, OP_VARIABLE,
      names[generate_below(g, g->language == GENERATE_ANYTHING ? 10 : 6)]);
}

static const Term *any_type(Generator *g) {
  switch (generate_below(g, 6)) {
  case 0:
    return term_variable(
        g->arena,
        symbol_for_type(g->arena->context, symbol_of(g->arena->context, "T")));
  case 1: return named(g, OP_TYPE_VARIABLE, "'a");
  case 2:
  case 3: {
    const Term *domain = any_type(g);
    return TERM_NEW(g->arena, OP_FUNCTION_TYPE, NO_SPAN, domain, any_type(g));
  }
  default:
    return term_new(g->arena, OP_INT_TYPE + generate_below(g, 5), NO_SPAN,
                    NULL);
  }
}

static const Term *annotation(Generator *g) {
  return g->language == GENERATE_ANYTHING && one_in(g, 3) ? any_type(g)
                                                          : &ABSENT;
}

static Constant unusual_constant(Generator *g) {
  static const char *const strings[] = {"", "a \"b\" \\", "λ\n\t\001 -- (*",
                                        "😀"};
  Context *context = g->arena->context;
  Constant value = constant_integer(INT64_MIN + (int64_t)generate_below(g, 3));
  const char *string = strings[generate_below(g, COUNT_OF(strings))];
  switch (generate_below(g, 3)) {
  case 0:
    constant_string(context, string, strlen(string), "", 0, &value);
    break;
  case 1:
    integer_compute(context, ARITHMETIC_MULTIPLY, value,
                    constant_integer((int64_t)generate_below(g, 7) - 3),
                    &value);
    break;
  default: {
    double digits = (double)generate_below(g, 2000) - 1000;
    value =
        constant_float(ldexp(digits / 7, (int)generate_below(g, 200) - 100));
  }
  }
  return value;
}

static const Term *constant_of(Generator *g, Shape shape) {
  Constant value = shape.boolean
                       ? constant_boolean(one_in(g, 2))
                       : constant_integer((int64_t)generate_below(g, 8) - 2);
  if (g->language == GENERATE_ANYTHING && one_in(g, 3))
    value = unusual_constant(g);
  const Term *term = term_constant(g->arena, OP_CONSTANT, NO_SPAN, value);
  constant_free(g->arena->context, value);
  return term;
}

static bool is_hidden(const Bound *scope, const Bound *bound) {
  for (; scope != bound; scope = scope->outer)
    if (term_name(scope->name) == term_name(bound->name)) return true;
  return false;
}

static const Term *variable_of(Generator *g, const Bound *scope, Shape shape,
                               bool applied) {
  if (g->open && one_in(g, 8))
    return named(g, OP_VARIABLE, one_in(g, 2) ? "a" : "y");
  const Term *chosen = NULL;
  size_t seen = 0;
  for (const Bound *at = scope; at; at = at->outer) {
    bool fits = g->language == GENERATE_PURE ||
                (at->shape.boolean == shape.boolean &&
                 at->shape.arguments == shape.arguments);
    if (fits && (applied || !at->first_order) && !is_hidden(scope, at) &&
        one_in(g, ++seen))
      chosen = at->name;
  }
  return chosen;
}

static const Term *lambda_of(Generator *g, const Bound *scope, Shape parameter,
                             Shape result, size_t size) {
  Bound bound = {any_name(g), parameter, false, scope};
  const Term *type = annotation(g);
  return TERM_NEW(g->arena, OP_LAMBDA, NO_SPAN, bound.name, type,
                  term_of(g, &bound, result, size));
}

static Shape after_call(Shape shape) {
  shape.arguments -= shape.arguments > 0;
  return shape;
}

static Shape any_shape(Generator *g) {
  bool boolean = one_in(g, 4);
  return (Shape){boolean, generate_below(g, 4)};
}

static const Term *application_of(Generator *g, const Bound *scope, Shape shape,
                                  size_t left, size_t right) {
  Shape argument = INTEGER;
  Shape callee = {shape.boolean, shape.arguments + 1};
  const Term *function = left < 3 ? variable_of(g, scope, callee, true) : NULL;
  if (!function && one_in(g, 3)) {
    argument = any_shape(g);
    function = lambda_of(g, scope, argument, shape, left);
  }
  if (!function) function = term_of(g, scope, callee, left);
  return TERM_NEW(g->arena, OP_APPLY, NO_SPAN, function,
                  term_of(g, scope, argument, right));
}

static const Term *let_of(Generator *g, const Bound *scope, Shape shape,
                          size_t left, size_t right) {
  Bound bound = {any_name(g), any_shape(g), false, scope};
  if (!bound.shape.arguments || one_in(g, 2)) {
    const Term *value = term_of(g, scope, bound.shape, left);
    return TERM_NEW(g->arena, OP_LET, NO_SPAN, bound.name, value,
                    term_of(g, &bound, shape, right));
  }
  bound.first_order = !g->open && one_in(g, 3);
  const Term *value = lambda_of(g, bound.first_order ? scope : &bound, INTEGER,
                                after_call(bound.shape), left);
  const Term *body = term_of(g, &bound, shape, right);
  if (!bound.first_order)
    return TERM_NEW(g->arena, OP_LET_REC, NO_SPAN, bound.name, value, body);
  return TERM_NEW(g->arena, OP_FUN, NO_SPAN, bound.name,
                  term_child(value, LAMBDA_NAME),
                  term_child(value, LAMBDA_TYPE), annotation(g),
                  term_child(value, LAMBDA_BODY), body);
}

static const Term *operation_of(Generator *g, const Bound *scope, Shape shape,
                                size_t left, size_t right) {
  Op op = shape.boolean ? OP_OR + generate_below(g, OP_UNEQUAL - OP_OR + 1)
                        : OP_ADD + generate_below(g, OP_LENGTH - OP_ADD + 1);
  if (g->language != GENERATE_ANYTHING &&
      (op == OP_CONCATENATE || op == OP_LENGTH))
    op = OP_ADD;
  Shape operand = op <= OP_NOT ? BOOLEAN : INTEGER;
  const Term *first = term_of(g, scope, operand, left);
  return TERM_NEW(g->arena, op, NO_SPAN, first,
                  term_of(g, scope, operand, right));
}

static const Term *conditional_of(Generator *g, const Bound *scope, Shape shape,
                                  size_t size) {
  const Term *test = term_of(g, scope, BOOLEAN, size / 3);
  const Term *then = term_of(g, scope, shape, size / 3);
  return TERM_NEW(g->arena, OP_IF, NO_SPAN, test, then,
                  term_of(g, scope, shape, size / 3));
}

static const Term *leaf_of(Generator *g, const Bound *scope, Shape shape) {
  bool pure = g->language == GENERATE_PURE;
  const Term *variable =
      pure || !one_in(g, 4) ? variable_of(g, scope, shape, false) : NULL;
  if (variable) return variable;
  if (pure || shape.arguments)
    return lambda_of(g, scope, INTEGER, after_call(shape), 1);
  return constant_of(g, shape);
}

static const Term *term_of(Generator *g, const Bound *scope, Shape shape,
                           size_t size) {
  if (one_in(g, g->language == GENERATE_ANYTHING ? 3 : 100))
    shape = any_shape(g);
  if (size <= 1) return leaf_of(g, scope, shape);
  size_t left = generate_below(g, size);
  size_t right = size - 1 - left;
  size_t choice = generate_below(g, g->language == GENERATE_PURE ? 5 : 9);
  if (choice < 3) return application_of(g, scope, shape, left, right);
  if (choice == 5) return conditional_of(g, scope, shape, size);
  if (choice > 6) return let_of(g, scope, shape, left, right);
  if (g->language == GENERATE_PURE || shape.arguments)
    return lambda_of(g, scope, INTEGER, after_call(shape), size - 1);
  return operation_of(g, scope, shape, left, right);
}

const Term *generate_term(Generator *generator, size_t size) {
  return term_of(generator, NULL,
                 one_in(generator, 2) ? INTEGER : any_shape(generator), size);
}
