// What `step` does with each expression.
#ifndef ROSSER_API_STEPPING_H
#define ROSSER_API_STEPPING_H

#include "api/document.h"
#include "stepper/stepper.h"

// The call's state.
typedef struct {
  Document document;
  const System *system;
  RenamePolicy policy;
  uint64_t max_steps;
  bool trees; // Show each step's derivation, and not the trace.
  size_t items;
} Stepping;

ExpressionHandler stepping_show_trace, stepping_show_table;

// Adds a step to the JSON field `steps`, which it opens if `fields` is empty.
// The step's object is left open.
void stepping_open_step(Text *fields, StepKind kind, const char *rule,
                        const char *term);

// Closes that field, and reports the item's result or failure.
void stepping_report(Call *call, Span span, Text *result, Text *fields);

#endif
