// The output of a command that has a --format: its items, in one document.
#ifndef ROSSER_API_DOCUMENT_H
#define ROSSER_API_DOCUMENT_H

#include "api/command.h"
#include "render/page.h"

// For a command's options, beside its own "format".
// clang-format off
#define DOCUMENT_OPTIONS \
  {"standalone", NULL, "print a whole LaTeX or HTML document"}, \
  {"width", "COLUMNS", "the width to fill, in characters"}
// clang-format on

typedef struct {
  Call *call;
  Page page;
  bool open;
  size_t defined;  // The definitions that an outline has printed.
  size_t imported; // Likewise for imports.
} Document;

// Reads the options. A format other than text has symbols of its own, so it
// turns the call's --ascii off. Under --json the format is text.
bool document_start(Call *call, Document *document);

// An empty text for the next item, to be sent with report_output(). It sends
// what must come first: the preamble, or a blank line.
Text document_item(Document *document);

// Ends the document, if it has an item.
void document_finish(Document *document);

#endif
