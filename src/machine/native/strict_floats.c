// Native code for the operators that have been seen to work on floats.
#include "machine/native/strict.h"

enum { LEFT, RIGHT }; // Also the numbers of their float registers.

static Word float_header(void) {
  return header_for(OBJECT_CONSTANT, CONSTANT_FLOAT);
}

static void load_operand(StrictTranslator *t, unsigned side, bool immediate) {
  Assembler *a = &t->assembler;
  Word operand = t->pc[2 + side];
  if (!immediate && t->strict->floats[t->pc[4]] >> side & 1) {
    Register reg = load_object(t, operand);
    x64_number(a, X_CMP_N, header_at(reg), float_header());
    give_up_if(t, IF_UNEQUAL);
    x64(a, F_LOAD, side, wide_at(reg, 0));
    return;
  }
  if (immediate)
    x64_number(a, X_SET | WIDE, in_register(RAX), (int32_t)operand);
  else x64(a, X_LOAD | WIDE, RAX, in_register(load_small(t, operand)));
  x64_number(a, X_SAR | WIDE, in_register(RAX), 1);
  x64(a, F_XOR, side, in_register(side));
  x64(a, F_CONVERT | WIDE, side, in_register(RAX));
}

static void compare(StrictTranslator *t, Op op) {
  static const JumpCondition conditions[] = {
      IF_BELOW, IF_NOT_ABOVE, IF_ABOVE, IF_NOT_BELOW, IF_EQUAL, IF_UNEQUAL};
  x64(&t->assembler, F_CMP, (Register)LEFT, in_register((Register)RIGHT));
  give_up_if(t, IF_UNORDERED);
  jump_to_label(t, conditions[op - OP_LESS] ^ !t->pc[5], t->pc[1]);
}

static void compute(StrictTranslator *t, Op op) {
  static const unsigned instructions[] = {F_ADD, F_SUB, F_MUL, F_DIV};
  Assembler *a = &t->assembler;
  x64(a, instructions[op - OP_ADD], (Register)LEFT,
      in_register((Register)RIGHT));
  begin_object(t, float_header());
  x64(a, F_STORE, (Register)LEFT, wide_at(NEXT, 0));
  end_object(t, t->pc[1]);
}

bool native_floats(StrictTranslator *t, Op op, bool immediate) {
  if (!t->strict->floats[t->pc[4]] || op == OP_REMAINDER) return false;
  load_operand(t, LEFT, false);
  load_operand(t, RIGHT, immediate);
  (op < OP_ADD ? compare : compute)(t, op);
  return true;
}
