// Interned names: two symbols are the same name when they are the same pointer.
#ifndef ROSSER_BASE_SYMBOL_H
#define ROSSER_BASE_SYMBOL_H

#include "base/context.h"

typedef enum {
  KEYWORD_NONE,
  // These are ordinary names in the scope of a binding.
  KEYWORD_TRUE,
  KEYWORD_FALSE,
  KEYWORD_IF,
  KEYWORD_AND,
  KEYWORD_OR,
  KEYWORD_NOT,
  KEYWORD_LEN,
  // These are ordinary names except in one position.
  KEYWORD_BE,
  KEYWORD_DEF,
  KEYWORD_REC,
  // These are never names.
  KEYWORD_ELSE,
  KEYWORD_FUN,
  KEYWORD_IMPORT,
  KEYWORD_IN,
  KEYWORD_LAMBDA,
  KEYWORD_LET,
  KEYWORD_THEN,
  KEYWORD_COUNT,
  LAST_BINDABLE_KEYWORD = KEYWORD_LEN,
  FIRST_RESERVED_KEYWORD = KEYWORD_ELSE,
} Keyword;

// A set of names in one word. The first names to ask get a bit each; all later
// ones share SHARED_NAME_BIT. A bindable keyword's bit is its number.
typedef uint64_t NameBits;
#define SHARED_NAME_BIT ((NameBits)1)

typedef struct {
  NameBits bit; // 0 until symbol_bit() is asked.
  uint32_t hash, length;
  Keyword keyword;
  char text[]; // Ends in NUL.
} Symbol;

bool symbols_open(Context *context);
void symbols_close(Context *context);

const Symbol *symbol_intern(Context *context, const char *text, size_t length);
const Symbol *symbol_of(Context *context, const char *text);
const Symbol *symbol_for_keyword(const Context *context, Keyword keyword);

// The `number`th alternative to `name`, from 1: x', x'', x1, x2 and so on.
const Symbol *symbol_variant(Context *context, const Symbol *name,
                             size_t number);

// A copy of the bytes that lasts as long as the context. Every later call with
// the same key gives that same copy.
const void *symbol_attach(Context *context, const Symbol *key,
                          const void *bytes, size_t size);

NameBits symbol_assign_bit(Context *context, const Symbol *symbol);

static inline NameBits symbol_bit(Context *context, const Symbol *symbol) {
  return symbol->bit ? symbol->bit : symbol_assign_bit(context, symbol);
}

static inline NameBits keyword_bit(Keyword keyword) {
  return keyword ? (NameBits)1 << keyword : 0;
}

#endif
