// Turns derivations and rules into the text trees that renderers lay out.
#ifndef ROSSER_API_DERIVATION_H
#define ROSSER_API_DERIVATION_H

#include "api/command.h"
#include "render/proof.h"
#include "rules/copier.h"
#include "rules/search.h"

// Names for the large environments inside closures. Each of those holds the
// ones before it, so written out in full they would double at every level.
typedef struct {
  Call *call;
  Copier copier;
  bool verbatim; // It names nothing, and only measures.
  Map sizes, names;
  VECTOR(const char *) lines; // `H1 = {…}`, each before its first use.
} Glossary;

void glossary_start(Glossary *glossary, Call *call);
void glossary_free(Glossary *glossary);

// The term with those environments named.
const Term *glossary_shorten(Glossary *glossary, const Term *term);

// These allocate in the call's arena, and return NULL after a failure.
const Proof *proof_with_glossary(Glossary *glossary,
                                 const Derivation *derivation);
const Proof *proof_of_derivation(Call *call, const Derivation *derivation);
const Proof *proof_of_rule(Call *call, const Rule *rule);

#endif
