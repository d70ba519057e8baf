#include "machine/core.h"

bool program_add_static(Program *program, Static object, uint32_t *index) {
  *index = (uint32_t)program->statics.count + 1;
  return VECTOR_PUSH(program->context, &program->statics, object);
}

Unit *program_add_unit(Program *program, Unit *parent, const Term *source) {
  Unit *unit = ARENA_NEW(&program->arena, Unit, parent, source,
                         .index = (uint32_t)program->units.count,
                         .depth = parent ? parent->depth + 1 : 0);
  bool added = unit && VECTOR_PUSH(program->context, &program->units, unit);
  return added ? unit : NULL;
}

bool program_make_static(Program *program, Unit *unit) {
  return program_add_static(program, (Static){NULL, unit}, &unit->static_index);
}

static bool has_capture(const Unit *unit, const Variable *variable) {
  for (const Capture *at = unit->captures; at; at = at->next)
    if (at->variable == variable) return true;
  return false;
}

bool program_note_use(Program *program, Unit *unit, Variable *variable) {
  variable->used = true;
  if (variable->fixed) return true;
  for (; unit != variable->owner && !has_capture(unit, variable);
       unit = unit->parent) {
    if (unit->capture_count == MOST_CAPTURES) return variable->chained = true;
    Capture *capture =
        ARENA_NEW(&program->arena, Capture, variable, unit->captures);
    if (!capture) return false;
    unit->captures = capture;
    unit->capture_count++;
  }
  return true;
}

bool program_note_type(Program *program, Unit *unit, Variable *variable) {
  if (variable->annotated == unit) return true;
  Capture *types = ARENA_NEW(&program->arena, Capture, variable, unit->types);
  if (!types) return false;
  unit->types = types;
  variable->annotated = unit;
  return program_note_use(program, unit, variable);
}

// Three operators have labels, and a symbol is longer than three bytes.
static uintptr_t constructor_name(Op op, const Symbol *label) {
  if (!label) return op;
  return (uintptr_t)label + (op == OP_RECORD) + (uintptr_t)2 * (op == OP_ARM);
}

const Constructor *program_constructor(const Program *program, Op op,
                                       const Symbol *label) {
  return map_get_number(&program->constructor_names,
                        constructor_name(op, label));
}

uint32_t program_header(const Program *program, Op op, const Symbol *label) {
  const Constructor *constructor = program_constructor(program, op, label);
  return constructor ? constructor->header : 0;
}

const Constructor *program_add_constructor(Program *program, const Term *term) {
  const Symbol *label = label_of(term);
  const Constructor *known = program_constructor(program, term->op, label);
  if (known) return known;
  Constructor *made = ARENA_NEW(&program->arena, Constructor, term->op, label,
                                term, (uint32_t)operand_count(term));
  bool added =
      made && VECTOR_PUSH(program->context, &program->constructors, made) &&
      map_put_number(program->context, &program->constructor_names,
                     constructor_name(term->op, label), made) &&
      (made->count || program_add_static(program, (Static){.constructor = made},
                                         &made->static_index));
  return added ? made : NULL;
}

void program_free(Program *program) {
  VECTOR_FREE(program->context, &program->constructors);
  map_free(program->context, &program->constructor_names);
  VECTOR_FREE(program->context, &program->units);
  VECTOR_FREE(program->context, &program->statics);
  arena_free(&program->arena);
}
