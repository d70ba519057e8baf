// The comments that programs, rule files and worked answers share.
#ifndef ROSSER_BASE_COMMENT_H
#define ROSSER_BASE_COMMENT_H

// Where the comment at `at` ends: `at` if there is none, NULL if it never does.
// The text has a NUL at `end`.
const char *comment_end(const char *at, const char *end);

#endif
