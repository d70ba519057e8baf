// The term is built from the root down. `holes` has a place for each entry of
// the machine's stack, where that entry's normal form belongs.
#include "machine/normal_form.h"

#include "machine/head_form.h"
#include "machine/naming.h"

typedef const Term **Hole;

typedef struct {
  Lazy lazy;
  Arena *arena;
  Context *context;
  bool eta;
  Hole hole; // The one being filled.
  VECTOR(Hole) holes;
  VECTOR(Term *) binders;
  VECTOR(Hole) lambdas; // Outer ones first; only for η.
  Map names;
  bool names_may_clash;
} Reader;

// Without two meanings for one name, no binder can need a new one.
static bool note_name(Reader *reader, const Symbol *name, const Term *meaning) {
  if (reader->names_may_clash) return true;
  const Term *known = map_get(&reader->names, name);
  reader->names_may_clash = name->keyword || (known && known != meaning);
  return map_put(reader->context, &reader->names, name, meaning);
}

static Ref read_binder(void *state, Lazy *lazy, const Variable *parameter) {
  Reader *reader = state;
  Term *binder = binder_new(reader->arena, parameter->name);
  Term *lambda = term_blank(reader->arena, OP_LAMBDA, LAMBDA_BODY + 1);
  if (!binder || !lambda || !note_name(reader, parameter->name, binder) ||
      !VECTOR_PUSH(reader->context, &reader->binders, binder) ||
      (reader->eta &&
       !VECTOR_PUSH(reader->context, &reader->lambdas, reader->hole)))
    return 0;
  lambda->slots[LAMBDA_NAME].child = binder;
  lambda->slots[LAMBDA_TYPE].child = term_child(parameter->binder, LAMBDA_TYPE);
  *reader->hole = lambda;
  reader->hole = &lambda->slots[LAMBDA_BODY].child;
  return new_bound_variable(lazy, reader->binders.count - 1);
}

static bool read_applications(Reader *reader) {
  size_t count = lazy_argument_count(&reader->lazy);
  if (!VECTOR_RESERVE(reader->context, &reader->holes, count + MOST_OPERANDS))
    return false;
  for (; count > 0; count--) {
    Term *application = term_blank(reader->arena, OP_APPLY, APPLY_ARGUMENT + 1);
    if (!application) return false;
    *reader->hole = application;
    reader->hole = &application->slots[APPLY_FUNCTION].child;
    reader->holes.items[reader->holes.count++] =
        &application->slots[APPLY_ARGUMENT].child;
  }
  return true;
}

static const Term *read_stuck(Reader *reader) {
  const Term *source = stuck_term(&reader->lazy, reader->lazy.self);
  Term *term = term_blank(reader->arena, source->op, source->arity);
  for (size_t i = source->arity; term && i-- > 0;)
    reader->holes.items[reader->holes.count++] = &term->slots[i].child;
  return push_stuck_operands(&reader->lazy) ? term : NULL;
}

static const Term *read_head(Reader *reader) {
  const Lazy *lazy = &reader->lazy;
  Word number = heap_object(&lazy->heap, lazy->self)[1];
  switch (heap_kind(&lazy->heap, lazy->self)) {
  case OBJECT_BOUND:
    binder_count_use(reader->binders.items[number]);
    return reader->binders.items[number];
  case OBJECT_FREE: {
    const Term *variable = lazy->image.program.statics.items[number - 1].term;
    return note_name(reader, term_name(variable), variable) ? variable : NULL;
  }
  case OBJECT_STUCK: return read_stuck(reader);
  default:
    return term_constant(reader->arena, OP_CONSTANT, NO_SPAN,
                         heap_operand(&lazy->heap, lazy->self).constant);
  }
}

static bool read_term(Reader *reader, Hole root, uint64_t most_heads,
                      uint64_t *heads) {
  for (reader->hole = root;; reader->hole = VECTOR_POP(&reader->holes)) {
    lazy_take_next(&reader->lazy);
    if (!find_head(&reader->lazy, read_binder, reader) ||
        (++*heads > most_heads && most_heads) || !read_applications(reader))
      return false;
    *reader->hole = read_head(reader);
    if (!*reader->hole || !reader->holes.count) return *reader->hole;
  }
}

// Inner λs go first, since contracting one can make a redex of the next.
static void contract_eta(Reader *reader) {
  while (reader->lambdas.count) {
    Hole hole = VECTOR_POP(&reader->lambdas);
    const Term *binder = term_child(*hole, LAMBDA_NAME);
    const Term *body = term_child(*hole, LAMBDA_BODY);
    if (body->op == OP_APPLY && term_child(body, APPLY_ARGUMENT) == binder &&
        binder_is_used_once(binder))
      *hole = term_child(body, APPLY_FUNCTION);
  }
}

const Term *normal_form_within(const Machine *machine, Expression expression,
                               Effort most, Effort *spent) {
  Context *context = machine->arena->context;
  Reader reader = {.arena = machine->arena, context, machine->eta};
  const Term *term = NULL;
  *spent = (Effort){0};
  bool done = lazy_open(&reader.lazy, machine, STRATEGY_NORMAL, &expression, 1);
  reader.lazy.most_work = most.work;
  done = done && read_term(&reader, &term, most.heads, &spent->heads);
  spent->work = reader.lazy.work;
  lazy_close(&reader.lazy);
  if (done) contract_eta(&reader);
  VECTOR_FREE(context, &reader.holes);
  VECTOR_FREE(context, &reader.binders);
  VECTOR_FREE(context, &reader.lambdas);
  map_free(context, &reader.names);
  done =
      done && (!reader.names_may_clash || name_binders(machine->arena, term));
  return done ? term : NULL;
}

const Term *machine_normal_form(const Machine *machine, Expression expression) {
  Effort spent;
  return normal_form_within(machine, expression, (Effort){0}, &spent);
}
