// Line editing, history and completion, on libedit.
#ifndef ROSSER_CLI_REPL_EDITOR_H
#define ROSSER_CLI_REPL_EDITOR_H

#include "complete.h"
#include "repl/input.h"

typedef struct Editor Editor;

// Fills `completion`, whose word must be the end of `line`. That is the text
// before the cursor.
typedef void Completer(void *owner, const char *line, Completion *completion);

// Returns NULL where lines cannot be edited.
Editor *editor_open(Input *input, Completer *completer, void *owner);
void editor_close(Editor *editor);

// Whether a typed backslash becomes λ.
void editor_use_lambda(Editor *editor, bool use);

// The line lasts until the next call. NULL after Ctrl-C or Ctrl-D.
const char *editor_read(Editor *editor, const char *prompt);

void editor_remember(Editor *editor, const char *entry);

#endif
