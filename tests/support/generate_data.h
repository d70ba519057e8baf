// Seeded random programs, as text that is filled in from templates.
#ifndef ROSSER_TESTS_GENERATE_DATA_H
#define ROSSER_TESTS_GENERATE_DATA_H

#include "support/generate.h"

// Uses every kind of data. Most are well typed, but not all.
const char *generate_data_program(Generator *generator, size_t size);

// A term whose normalising runs the same code many times.
const char *generate_loop(Generator *generator, size_t size);

#endif
