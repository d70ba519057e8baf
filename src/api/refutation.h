// What `falsify` prints.
#ifndef ROSSER_API_REFUTATION_H
#define ROSSER_API_REFUTATION_H

#include "api/document.h"
#include "falsify/falsify.h"

// The counterexample, with the typing and the run that go wrong.
void refutation_report(Document *document, Falsifier *falsifier);

#endif
