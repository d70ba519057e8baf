#include "api/systems.h"

#include "rules/folded.h"
#include "rules/semantics.h"
#include "syntax/alpha.h"

const Term *systems_type(Call *call, const System *system,
                         Expression expression) {
  const Term *term = folded_link(call->arena, call->definitions, expression);
  Query query = {
      system,
      judgment_about(call->arena, system_require(system, ROLE_TYPE), term),
      .explain = true};
  Answer answer;
  return search(call->arena, &query, &answer) == VERDICT_YES
             ? judgment_output(answer.judgment)
             : NULL;
}

static bool same(Call *call, const Term *left, const Term *right) {
  left = folded_expand(call->arena, left);
  right = folded_expand(call->arena, right);
  return left && right && alpha_equal(call->context, left, right);
}

bool systems_equal_by_value(Call *call, Rulebook *book,
                            const Expression sides[2]) {
  const System *system = rulebook_load(book, "equality-cbv");
  const Term *terms[2];
  for (size_t i = 0; i < 2; i++)
    terms[i] = folded_link(call->arena, call->definitions, sides[i]);
  // A term equals itself even if it has no normal form.
  if (same(call, terms[0], terms[1])) return true;
  for (size_t i = 0; i < 2 && !failed(call->context); i++)
    terms[i] = semantics_normalise(call->arena, system, terms[i]);
  return !failed(call->context) && same(call, terms[0], terms[1]);
}
