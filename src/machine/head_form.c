#include "machine/head_form.h"

bool push_operands_of_operator(Lazy *lazy) {
  if (!lazy_spend(lazy, MOST_OPERANDS)) return false;
  const Word *head = heap_object(&lazy->heap, lazy->self);
  size_t count = heap_count(&lazy->heap, lazy->self) -
                 has_type_operand(head_source(lazy, lazy->self));
  for (; count > 0; count--) *lazy->top++ = head[count];
  return true;
}

const Term *read_operator(Lazy *lazy, const ValueSource *values, Holes *holes) {
  Context *context = lazy->image.context;
  const Term *source = head_source(lazy, lazy->self);
  Term *term = term_blank(values->arena, source->op, source->arity);
  for (size_t i = source->arity; term && i-- > 0;) {
    Hole hole = &term->slots[i].child;
    if (!child_is_operand(source, i)) *hole = term_child(source, i);
    else if (OPERATORS[source->op].children[i].sort == SORT_TYPE)
      *hole = value_term(values, head_type(lazy, lazy->self));
    else (void)VECTOR_PUSH(context, holes, hole);
  }
  return !failed(context) && push_operands(lazy) ? term : NULL;
}
