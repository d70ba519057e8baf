// Runs a program on the machine for its strategy.
#include "machine/lazy.h"
#include "machine/strict.h"
#include "machine/value_term.h"

// Makes one value of `self` and the arguments that it stopped with.
static bool gather_function(Lazy *lazy) {
  size_t count = lazy_argument_count(lazy);
  if (!count) return true;
  if (!lazy_spend(lazy, 2 + count)) return false;
  Ref partial = heap_new(&lazy->heap, header_for(OBJECT_PARTIAL, count));
  Word *object = heap_object(&lazy->heap, partial);
  object[1] = lazy->self;
  memcpy(object + 2, lazy->base, count * sizeof(Ref));
  lazy->self = partial;
  return true;
}

static bool evaluate(Lazy *lazy) {
  lazy_take_next(lazy);
  Stop stop = lazy_evaluate(lazy);
  if (stop == STOP_FUNCTION) return gather_function(lazy);
  return stop == STOP_HEAD &&
         (!lazy_argument_count(lazy) || lazy_fail_application(lazy));
}

static const Term *read_lazy_value(Arena *arena, const Lazy *lazy) {
  size_t count = lazy->image.program.statics.count;
  Value *statics = arena_allocate(arena, count * sizeof *statics);
  if (!statics) return NULL;
  for (size_t i = 0; i < count; i++) statics[i] = *(lazy->slots - 1 - i);
  return value_term(arena, &lazy->image, &lazy->heap, statics, lazy->self);
}

static const Term *run_lazily(const Machine *machine, Expression expression,
                              Strategy strategy) {
  Lazy lazy;
  const Term *term = NULL;
  if (lazy_open(&lazy, machine, strategy, &expression, 1) && evaluate(&lazy))
    term = read_lazy_value(machine->arena, &lazy);
  lazy_close(&lazy);
  return term;
}

static const Term *run_strictly(const Machine *machine, Expression expression) {
  Strict strict;
  const Term *term = NULL;
  if (strict_open(&strict, machine, expression) && strict_evaluate(&strict))
    term = value_term(machine->arena, &strict.image, &strict.heap,
                      strict.statics, strict.result);
  strict_close(&strict);
  return term;
}

const Term *machine_run(const Machine *machine, Expression expression,
                        Strategy strategy) {
  return strategy == STRATEGY_BY_VALUE
             ? run_strictly(machine, expression)
             : run_lazily(machine, expression, strategy);
}
