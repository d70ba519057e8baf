// Turns derivations and rules into the text trees that renderers lay out.
#ifndef ROSSER_API_DERIVATION_H
#define ROSSER_API_DERIVATION_H

#include "api/command.h"
#include "render/proof.h"
#include "rules/search.h"

// These allocate in the call's arena, and return NULL after a failure.
const Proof *proof_of_derivation(Call *call, const Derivation *derivation);
const Proof *proof_of_rule(Call *call, const Rule *rule);

#endif
