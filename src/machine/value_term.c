#include "machine/value_term.h"

#include "machine/chain.h"
#include "syntax/substitute.h"

typedef struct {
  Arena *arena;
  Context *context;
  const Image *image;
  const Heap *heap;
  const Value *statics;
  Arena scratch;
  Map terms;     // From a value to its term.
  Map variables; // From a unit to a list of its free variables.
  VECTOR(Value) pending;
  VECTOR(Replacement) replacements;
  VECTOR(const Node *) nodes;
} Reader;

static Value field(const Reader *reader, Ref ref, size_t index) {
  const Word *object = heap_object(reader->heap, ref);
  return image_is_wide(reader->image) ? wide_field(object, index)
                                      : object[1 + index];
}

static Value follow(const Reader *reader, Value value) {
  while (!is_small(value) &&
         heap_kind(reader->heap, (Ref)value) == OBJECT_INDIRECTION)
    value = field(reader, (Ref)value, 0);
  return value;
}

static bool push_operands(Reader *reader, const Node *node) {
  if (node->kind == NODE_CLOSURE)
    return VECTOR_PUSH(reader->context, &reader->nodes, node->unit->body);
  for (size_t i = 0; i < node->count; i++)
    if (!VECTOR_PUSH(reader->context, &reader->nodes, node->operands[i]))
      return false;
  return true;
}

// These include those that no closure holds. The list ends in an empty entry.
static const Capture *free_variables_of(Reader *reader, const Unit *unit) {
  Capture *list = map_get(&reader->variables, unit);
  if (list) return list;
  list = ARENA_NEW(&reader->scratch, Capture, NULL);
  Map seen = {0};
  bool going = list && VECTOR_PUSH(reader->context, &reader->nodes, unit->body);
  while (going && reader->nodes.count) {
    const Node *node = VECTOR_POP(&reader->nodes);
    going = context_tick(reader->context) && push_operands(reader, node);
    Variable *variable = node->kind == NODE_VARIABLE ? node->variable : NULL;
    if (!variable || map_get(&seen, variable) ||
        (variable->owner && variable->owner->depth >= unit->depth))
      continue;
    list = ARENA_NEW(&reader->scratch, Capture, variable, list);
    going =
        going && list && map_put(reader->context, &seen, variable, variable);
  }
  map_free(reader->context, &seen);
  going = going && map_put(reader->context, &reader->variables, unit, list);
  return going ? list : NULL;
}

static Value value_of(const Reader *reader, Ref closure, const Unit *unit,
                      const Variable *variable) {
  if (variable->fixed)
    return reader->statics[variable->known->static_index - 1];
  size_t index = 0;
  for (const Capture *at = unit->captures; at; at = at->next, index++)
    if (at->variable == variable) return field(reader, closure, index);
  return chain_value(reader->heap->space.bytes,
                     (Ref)field(reader, closure, index), unit->chain_length,
                     variable->position);
}

static const Term *constant_term(Reader *reader, Value value) {
  Operand operand = heap_operand(reader->heap, value);
  if (!operand.is_constant) return NULL;
  return term_constant(reader->arena, OP_CONSTANT, NO_SPAN, operand.constant);
}

// If the value has not been read yet, it is queued instead.
static void replace(Reader *reader, const Variable *variable, Value value) {
  value = follow(reader, value);
  const Term *term = is_small(value)
                         ? constant_term(reader, value)
                         : map_get_number(&reader->terms, (Ref)value);
  if (term)
    (void)VECTOR_PUSH(reader->context, &reader->replacements,
                      (Replacement){variable->name, term});
  else (void)VECTOR_PUSH(reader->context, &reader->pending, value);
}

static const Unit *replace_free_variables(Reader *reader, Ref closure) {
  const Unit *unit =
      image_unit(reader->image, heap_object(reader->heap, closure)[0]);
  for (const Capture *at = free_variables_of(reader, unit); at && at->variable;
       at = at->next)
    replace(reader, at->variable,
            value_of(reader, closure, unit, at->variable));
  return unit;
}

static const Term *closure_source(Reader *reader, Ref closure) {
  const Unit *unit = replace_free_variables(reader, closure);
  return unit->self && unit->self->used ? unit->self->binder : unit->source;
}

static const Term *partial_source(Reader *reader, Ref partial) {
  Ref function = (Ref)field(reader, partial, 0);
  const Unit *unit = replace_free_variables(reader, function);
  if (unit->self && unit->self->used) replace(reader, unit->self, function);
  size_t count = heap_count(reader->heap, partial);
  for (size_t i = 0; i < count; i++) {
    size_t index = image_is_wide(reader->image) ? 1 + i : count - i;
    if (unit->parameters[i].used)
      replace(reader, &unit->parameters[i], field(reader, partial, index));
  }
  return unit->parameters[count].binder;
}

// Returns NULL until every value that this one holds has been read.
static const Term *try_reading(Reader *reader, Ref ref) {
  ObjectKind kind = heap_kind(reader->heap, ref);
  if (kind == OBJECT_CONSTANT) return constant_term(reader, ref);
  size_t waiting = reader->pending.count;
  reader->replacements.count = 0;
  const Term *source = kind == OBJECT_PARTIAL ? partial_source(reader, ref)
                                              : closure_source(reader, ref);
  if (reader->pending.count > waiting || failed(reader->context)) return NULL;
  Term *closed =
      (Term *)substitute(reader->arena, source, reader->replacements.items,
                         reader->replacements.count);
  // Saying that it is closed spares later substitutions a search through it.
  if (closed) closed->free &= ~SHARED_NAME_BIT;
  return closed;
}

static const Term *read_all(Reader *reader, Value root) {
  Context *context = reader->context;
  (void)VECTOR_PUSH(context, &reader->pending, root);
  while (reader->pending.count && !failed(context) && context_tick(context)) {
    Ref ref = (Ref)VECTOR_TOP(&reader->pending);
    const Term *term = map_get_number(&reader->terms, ref);
    if (!term) term = try_reading(reader, ref);
    if (term && map_put_number(context, &reader->terms, ref, term))
      reader->pending.count--;
  }
  return failed(context) ? NULL : map_get_number(&reader->terms, (Ref)root);
}

const Term *value_term(Arena *arena, const Image *image, const Heap *heap,
                       const Value *statics, Value value) {
  Context *context = arena->context;
  Reader reader = {arena, context, image, heap, statics, {.context = context}};
  const Term *term = is_small(value) ? constant_term(&reader, value)
                                     : read_all(&reader, value);
  arena_free(&reader.scratch);
  map_free(context, &reader.terms);
  map_free(context, &reader.variables);
  VECTOR_FREE(context, &reader.pending);
  VECTOR_FREE(context, &reader.replacements);
  VECTOR_FREE(context, &reader.nodes);
  return term;
}
