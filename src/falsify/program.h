// Which terms are programs. Patterns and shrinking can make trees that no text
// reads as, and those are no counterexamples.
#ifndef ROSSER_FALSIFY_PROGRAM_H
#define ROSSER_FALSIFY_PROGRAM_H

#include "syntax/term.h"

// What the grammar wants in a place, where the sorts do not say.
typedef enum {
  PHRASE_EXPRESSION,
  PHRASE_STATEMENT,
  PHRASE_BINDER,
  PHRASE_FUNCTION, // What `let rec` binds.
} Phrase;

Phrase phrase_of_child(const Term *parent, size_t child);
bool phrase_admits(Phrase phrase, const Term *term);

// Whether the child is an annotation that may be left out.
bool is_optional_child(const Operator *info, size_t child);

// No term with more nodes than this, annotations and names included, is tried,
// run on or compared. That bounds recursion over one.
enum { LARGEST_TRIED = 600 };

bool program_is_small(const Term *term);

// Whether the term is small and grammatical, and closed unless it is IMP. A
// first-order function's name must only be called.
bool program_is_valid(const Term *term, bool imp);

#endif
