// The free variables of a term.
#ifndef ROSSER_SYNTAX_FREE_NAMES_H
#define ROSSER_SYNTAX_FREE_NAMES_H

#include "base/vector.h"
#include "syntax/term.h"

typedef VECTOR(const Term *) TermList;

// Adds the first occurrence of each free variable, from left to right.
bool free_variables(Context *context, const Term *term, TermList *variables);
bool free_type_names(Context *context, const Term *term, TermList *names);

// Whether a binder of this name, put around the term, would change what it
// means or how it reads. False on a failure, too.
bool occurs_free(Context *context, const Symbol *name, const Term *term);

#endif
