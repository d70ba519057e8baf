#include "base/integer.h"

#include <gmp.h>
#include <limits.h>
#include <math.h>

#include "base/memory.h"
#include "base/messages.h"

enum {
  LIMB_BITS = sizeof(mp_limb_t) * CHAR_BIT,
  SMALL_LIMBS = 64 / LIMB_BITS,
  SMALL_DIGITS = 18,
  // GMP's result and working space, as a multiple of its operands.
  SCRATCH_FACTOR = 8,
  // Work on fewer bytes than this is too quick to need an estimate.
  QUICK_BYTES = 4096,
};

// GMP aborts on an integer with more limbs than an int can count.
static const size_t MOST_BYTES = (size_t)1 << 30;

// Low estimates of GMP's seconds for each byte of a large operand.
static const double LINEAR_COST = 1e-10;
static const double PRODUCT_COST = 1e-8;
static const double DECIMAL_COST = 2e-7;

// A read-only view of a constant, for GMP.
typedef struct {
  mpz_t number;
  mp_limb_t limbs[SMALL_LIMBS];
} View;

static mpz_srcptr view_of(View *view, Constant integer) {
  if (integer.kind == CONSTANT_BIG_INTEGER) {
    const Blob *blob = integer.as.blob;
    mp_size_t count = (mp_size_t)(blob->size / sizeof(mp_limb_t));
    return mpz_roinit_n(view->number, (const mp_limb_t *)blob->bytes,
                        blob->negative ? -count : count);
  }
  int64_t value = integer.as.integer;
  uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  for (int i = 0; i < SMALL_LIMBS; i++)
    view->limbs[i] = (mp_limb_t)(magnitude >> (i * LIMB_BITS));
  return mpz_roinit_n(view->number, view->limbs,
                      value < 0 ? -SMALL_LIMBS : SMALL_LIMBS);
}

static size_t byte_count(Constant integer) {
  return constant_has_blob(integer) ? integer.as.blob->size : sizeof(int64_t);
}

// GMP can be neither interrupted nor refused memory, so ask first.
static bool afford(Context *context, size_t bytes, double seconds) {
  if (bytes < QUICK_BYTES) return context_tick(context);
  if (bytes > MOST_BYTES)
    return fail(context, STATUS_LIMIT, NO_SPAN, ERROR_INTEGER_TOO_LARGE);
  size_t scratch = size_min(bytes, SIZE_MAX / SCRATCH_FACTOR) * SCRATCH_FACTOR;
  void *trial = memory_allocate(context, scratch);
  memory_free(context, trial, scratch);
  return trial && context_afford(context, seconds);
}

static uint64_t low_magnitude(mpz_srcptr number) {
  uint64_t magnitude = 0;
  for (int i = 0; i < SMALL_LIMBS; i++)
    magnitude |= (uint64_t)mpz_getlimbn(number, i) << (i * LIMB_BITS);
  return magnitude;
}

// Turns GMP's result into a constant, and clears it.
static bool settle(Context *context, mpz_t number, Constant *result) {
  bool negative = mpz_sgn(number) < 0;
  uint64_t magnitude = low_magnitude(number);
  size_t size = mpz_size(number) * sizeof(mp_limb_t);
  bool done = true;
  if (size <= sizeof magnitude && magnitude <= (uint64_t)INT64_MAX + negative) {
    *result = constant_integer((int64_t)(negative ? -magnitude : magnitude));
  } else {
    Blob *blob = blob_new(context, size);
    done = blob;
    if (blob) {
      blob->negative = negative;
      memcpy(blob->bytes, mpz_limbs_read(number), size);
      *result = (Constant){CONSTANT_BIG_INTEGER, {.blob = blob}};
    }
  }
  mpz_clear(number);
  return done;
}

// Returns false on overflow.
static bool compute_small(Arithmetic operation, int64_t a, int64_t b,
                          int64_t *result) {
  switch (operation) {
  case ARITHMETIC_ADD: return !__builtin_add_overflow(a, b, result);
  case ARITHMETIC_SUBTRACT: return !__builtin_sub_overflow(a, b, result);
  case ARITHMETIC_MULTIPLY: return !__builtin_mul_overflow(a, b, result);
  default:
    if (a == INT64_MIN && b == -1) return false;
    *result = operation == ARITHMETIC_DIVIDE ? a / b : a % b;
    return true;
  }
}

static bool compute_big(Context *context, Arithmetic operation, Constant a,
                        Constant b, Constant *result) {
  static void (*const functions[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
      mpz_add, mpz_sub, mpz_mul, mpz_tdiv_q, mpz_tdiv_r};
  size_t bytes = byte_count(a) + byte_count(b);
  size_t smaller = size_min(byte_count(a), byte_count(b));
  bool linear = operation <= ARITHMETIC_SUBTRACT || smaller < QUICK_BYTES;
  double cost = linear ? LINEAR_COST : PRODUCT_COST;
  if (!afford(context, bytes, (double)bytes * cost)) return false;
  View left;
  View right;
  mpz_t number;
  mpz_init(number);
  functions[operation](number, view_of(&left, a), view_of(&right, b));
  return settle(context, number, result);
}

bool integer_compute(Context *context, Arithmetic operation, Constant a,
                     Constant b, Constant *result) {
  int64_t small = 0;
  if (a.kind != CONSTANT_INTEGER || b.kind != CONSTANT_INTEGER ||
      !compute_small(operation, a.as.integer, b.as.integer, &small))
    return compute_big(context, operation, a, b, result);
  *result = constant_integer(small);
  return true;
}

int integer_compare(Constant a, Constant b) {
  if (a.kind == CONSTANT_INTEGER && b.kind == CONSTANT_INTEGER)
    return (a.as.integer > b.as.integer) - (a.as.integer < b.as.integer);
  View left;
  View right;
  return mpz_cmp(view_of(&left, a), view_of(&right, b));
}

double integer_to_float(Constant integer) {
  if (integer.kind == CONSTANT_INTEGER) return (double)integer.as.integer;
  View view;
  mpz_srcptr number = view_of(&view, integer);
  size_t dropped = mpz_sizeinbase(number, 2) - 64;
  double magnitude = INFINITY;
  if (dropped < 1024) {
    // mpz_get_d truncates. The top 64 bits round as the whole does, if the
    // last of them records whether anything was dropped.
    mpz_t top;
    mpz_init(top);
    mpz_tdiv_q_2exp(top, number, dropped);
    uint64_t bits = low_magnitude(top) | (mpz_scan1(number, 0) < dropped);
    mpz_clear(top);
    magnitude = ldexp((double)bits, (int)dropped);
  }
  return integer.as.blob->negative ? -magnitude : magnitude;
}

size_t integer_bit_count(Constant integer) {
  View view;
  return mpz_sizeinbase(view_of(&view, integer), 2);
}

bool integer_bit(Constant integer, size_t index) {
  View view;
  return mpz_tstbit(view_of(&view, integer), index);
}

bool integer_parse(Context *context, const char *digits, size_t count,
                   Constant *result) {
  if (count <= SMALL_DIGITS) {
    int64_t value = 0;
    for (size_t i = 0; i < count; i++) value = value * 10 + (digits[i] - '0');
    *result = constant_integer(value);
    return true;
  }
  Text text = {.context = context};
  text_add_bytes(&text, digits, count);
  bool done = !text.failed &&
              afford(context, count / 2, (double)count * DECIMAL_COST / 5);
  if (done) {
    mpz_t number;
    mpz_init_set_str(number, text_string(&text), 10);
    done = settle(context, number, result);
  }
  text_free(&text);
  return done;
}

static void write_small(Text *out, int64_t value) {
  char digits[sizeof "-9223372036854775808"];
  char *end = digits + sizeof digits;
  char *at = end;
  uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
  do *--at = (char)('0' + rest % 10);
  while (rest /= 10);
  if (value < 0) *--at = '-';
  text_add_bytes(out, at, (size_t)(end - at));
}

bool integer_write(Context *context, Text *out, Constant integer) {
  if (integer.kind == CONSTANT_INTEGER) {
    write_small(out, integer.as.integer);
    return !out->failed;
  }
  View view;
  mpz_srcptr number = view_of(&view, integer);
  size_t bytes = byte_count(integer);
  if (!text_reserve(out, mpz_sizeinbase(number, 10) + 1) ||
      !afford(context, bytes, (double)bytes * DECIMAL_COST))
    return false;
  out->length += strlen(mpz_get_str(out->bytes + out->length, 10, number));
  return true;
}
