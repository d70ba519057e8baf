// Reads a normal form back as a term, within a budget.
#ifndef ROSSER_MACHINE_NORMAL_FORM_H
#define ROSSER_MACHINE_NORMAL_FORM_H

#include "machine/machine.h"

typedef struct {
  uint64_t work;  // In the machine's fuel.
  uint64_t heads; // Variables, constants and operators.
} Effort;

// 0 in `most` is no limit. Past a limit it returns NULL, with no failure.
const Term *normal_form_within(const Machine *machine, Expression expression,
                               Effort most, Effort *spent);

// For many expressions, which share the work of their definitions.
typedef struct NormalForms NormalForms;

NormalForms *normal_forms_open(const Machine *machine,
                               const Expression *expressions, size_t count);
void normal_forms_close(NormalForms *forms);

// Reads the next, as above. After a failure, or once the work has passed its
// limit, no more can be read.
const Term *normal_forms_next(NormalForms *forms, Effort most, Effort *spent);

#endif
