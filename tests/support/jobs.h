// Small runs that between them take in every command, every flag and every
// choice of an option. A new option or format joins them by being declared.
#ifndef ROSSER_TESTS_JOBS_H
#define ROSSER_TESTS_JOBS_H

#include "support/library.h"

typedef struct {
  char words[128];  // A command and its options, as for library_run().
  const char *name; // Of the input, for its ending.
  const char *text;
} Job;

enum { MOST_JOBS = 512 };

// Fills in the jobs, and returns how many there are.
size_t jobs_list(Job *jobs);

// All that a run has reported.
typedef struct {
  RosserStatus status;
  uint64_t digest;
  size_t length;
  bool out_of_memory;
} Trail;

Trail job_run(Rosser *rosser, const Job *job);

#endif
