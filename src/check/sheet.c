#include "check/sheet.h"

#include <strings.h>

#include "check/messages.h"
#include "check/reading.h"

bool is_placeholder(const Symbol *name) {
  return strcmp(name->text, "TODO") == 0 ||
         strcmp(name->text, "undefined") == 0;
}

static bool note_repeated(Sheet *sheet, const Block *block) {
  if (!sheet->elsa && !sheet->assignment && !sheet->is_assignment) return true;
  fail(sheet->context, STATUS_NO, block->span, ERROR_BLOCK_TWICE,
       block->name->text);
  return findings_take(&sheet->problems, REASON_BLOCK_TWICE, NO_SPAN);
}

bool sheet_add(Sheet *sheet, Block block, const Lines *lines) {
  Context *context = sheet->context;
  Findings faults = {&sheet->arena};
  if (!findings_take(&faults, REASON_GOAL, block.span)) return false;
  if (sheet->assignment && !sheet_find(sheet->assignment, block.name))
    return true;
  block.fault = faults.first;
  block.line_count = block.fault ? 0 : lines->count;
  block.lines =
      arena_copy(&sheet->arena, lines->items, block.line_count * sizeof(Line));
  Block *kept = arena_copy(&sheet->arena, &block, sizeof block);
  if (failed(context) || !VECTOR_PUSH(context, &sheet->blocks, kept))
    return false;
  return sheet_find(sheet, block.name)
             ? note_repeated(sheet, kept)
             : map_put(context, &sheet->by_name, block.name, kept);
}

static bool is_elsa(const Sheet *sheet) {
  if (sheet->assignment) return sheet->assignment->elsa;
  const char *ending = strrchr(sheet->source->name, '.');
  return (ending && strcasecmp(ending, ".lc") == 0) ||
         looks_like_elsa(sheet->source);
}

bool sheet_read(Sheet *sheet, const Source *source, const Definitions *given) {
  Context *context = sheet->context;
  sheet->source = source;
  sheet->arena = sheet->definition_arena = (Arena){.context = context};
  sheet->elsa = is_elsa(sheet);
  if (!definitions_copy(context, &sheet->definitions, given)) return false;
  if (!sheet->elsa) read_answers(sheet);
  else if ((source = source_without_latex(context, source))) {
    sheet->source = source;
    read_elsa(sheet);
  }
  return !failed(context) && !atomic_load(&context->interrupted);
}

void sheet_free(Sheet *sheet) {
  Context *context = sheet->context;
  if (!sheet->source) return;
  definitions_free(context, &sheet->definitions);
  VECTOR_FREE(context, &sheet->blocks);
  map_free(context, &sheet->by_name);
  map_free(context, &sheet->imports);
  arena_free(&sheet->arena);
  arena_free(&sheet->definition_arena);
}
