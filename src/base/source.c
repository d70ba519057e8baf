#include "base/source.h"

#include <errno.h>
#include <stdio.h>

#include "base/arena.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/unicode.h"
#include "base/vector.h"

enum { READ_SIZE = 16 << 10 };
static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

typedef struct {
  Source source;
  size_t capacity;
  Place last; // Errors come in order, so locating resumes from here.
} Entry;

typedef struct SourceList {
  Arena arena;
  VECTOR(Entry *) entries;
  uint32_t end;
} SourceList;

bool sources_open(Context *context) {
  context->sources = memory_allocate_zeroed(context, sizeof(SourceList));
  if (context->sources) context->sources->arena.context = context;
  return context->sources;
}

void sources_close(Context *context) {
  SourceList *list = context->sources;
  if (!list) return;
  for (size_t i = 0; i < list->entries.count; i++) {
    Entry *entry = list->entries.items[i];
    memory_free(context, (char *)entry->source.text, entry->capacity);
  }
  VECTOR_FREE(context, &list->entries);
  arena_free(&list->arena);
  memory_free(context, list, sizeof *list);
  context->sources = NULL;
}

// Drops a byte-order mark, and makes every line end in \n.
static void normalise(Text *text) {
  const char *from = text_string(text);
  const char *end = from + text->length;
  if (strncmp(from, BYTE_ORDER_MARK, 3) == 0) from += 3;
  else if (!memchr(from, '\r', text->length)) return;
  text->length = 0;
  for (; from < end; from++) {
    if (from[0] != '\r') text->bytes[text->length++] = *from;
    else if (from[1] != '\n') text->bytes[text->length++] = '\n';
  }
}

static Entry *new_entry(Context *context, const char *name, Text *text) {
  SourceList *list = context->sources;
  if (text->length >= UINT32_MAX - 1 - list->end) {
    fail(context, STATUS_LIMIT, NO_SPAN, ERROR_TOO_MUCH_TEXT);
    return NULL;
  }
  normalise(text);
  Source source = {arena_string(&list->arena, name, strlen(name)),
                   text_string(text), (uint32_t)text->length, list->end + 1};
  Entry *entry = ARENA_NEW(&list->arena, Entry, .source = source,
                           .capacity = text->capacity);
  if (!source.name || !entry || !VECTOR_PUSH(context, &list->entries, entry))
    return NULL;
  list->end = source.start + source.length;
  return entry;
}

// Takes over the text's memory.
static const Source *adopt(Context *context, const char *name, Text *text) {
  bool whole = text_reserve(text, 0) && !text->failed;
  Entry *entry = whole ? new_entry(context, name, text) : NULL;
  if (!entry) text_free(text);
  return entry ? &entry->source : NULL;
}

const Source *source_add(Context *context, const char *name, const char *bytes,
                         size_t length) {
  Text text = {.context = context};
  text_add_bytes(&text, bytes, length);
  return adopt(context, name, &text);
}

// Returns an errno value, or 0.
static int read_stream(FILE *stream, Text *text) {
  while (!feof(stream) && text_reserve(text, READ_SIZE)) {
    size_t room = text->capacity - text->length - 1;
    text->length += fread(text->bytes + text->length, 1, room, stream);
    if (ferror(stream)) return errno ? errno : EIO;
  }
  return 0;
}

const Source *source_read(Context *context, const char *path, Span origin) {
  bool standard = strcmp(path, "-") == 0;
  const char *name = standard ? "<stdin>" : path;
  Text text = {.context = context};
  FILE *stream = standard ? stdin : fopen(path, "rb");
  int error = stream ? read_stream(stream, &text) : errno;
  if (stream && !standard) fclose(stream);
  if (!error) return adopt(context, name, &text);
  text_free(&text);
  if (error == EINTR && !context_poll(context)) return NULL;
  fail(context, STATUS_BAD_INPUT, origin, ERROR_UNREADABLE, name,
       strerror(error));
  return NULL;
}

static Entry *entry_at(const SourceList *list, uint32_t position) {
  size_t low = 0;
  for (size_t high = list->entries.count; high - low > 1;) {
    size_t middle = low + (high - low) / 2;
    if (list->entries.items[middle]->source.start <= position) low = middle;
    else high = middle;
  }
  return list->entries.items[low];
}

Place source_locate(Context *context, uint32_t position) {
  if (!position) return (Place){0};
  Entry *entry = entry_at(context->sources, position);
  uint32_t offset = position - entry->source.start;
  Place place = entry->last;
  if (!place.source || place.offset > offset)
    place = (Place){&entry->source, 0, 1, 1};
  for (; place.offset < offset; place.offset++) {
    char byte = entry->source.text[place.offset];
    place.line += byte == '\n';
    if (byte == '\n') place.column = 1;
    else place.column += !unicode_is_continuation(byte);
  }
  return entry->last = place;
}
