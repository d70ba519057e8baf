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

void program_free(Program *program) {
  VECTOR_FREE(program->context, &program->units);
  VECTOR_FREE(program->context, &program->statics);
  arena_free(&program->arena);
}
