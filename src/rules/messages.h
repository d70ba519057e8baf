// The wording of diagnostics about rule files and derivations.
#ifndef ROSSER_RULES_MESSAGES_H
#define ROSSER_RULES_MESSAGES_H

#include "base/messages.h"
#include "syntax/messages.h"

// clang-format off

// Systems
#define ERROR_NO_SYSTEM "there is no built-in system named `%.60s`"
#define HINT_NO_SYSTEM "`rosser rules` lists them; a rule file's name ends in .rules"
#define HINT_INCLUDE_FORM "write `include simple`, or a file's name in quotes: `include \"file.rules\"`"
#define ERROR_INCLUDE_CYCLE "include cycle: %.300s is already being read"
#define HINT_INCLUDE_CYCLE "move the rules that both files need into a third"
#define ERROR_INCLUDE_DEPTH "includes are nested more than %d deep"
#define ERROR_NO_ROLE "`%.200s` has no judgment named `%s`"
#define HINT_NO_ROLE "choose a system that has one (`rosser rules` lists them), or declare it: `judgment %s: %s`"
#define ERROR_ROLE_FORM "the judgment `%s` must be about a term%s"
#define ERROR_NO_MAIN "`%.200s` has no judgment about a term"
#define ERROR_NO_JUDGMENTS "this rule file declares no judgment"
#define HINT_NO_JUDGMENTS "declare one, as in `judgment type: Γ ⊢ e : τ gives τ`"

// Declarations
#define HINT_SORTS "the sorts are term, name, type, context, set, label, data, constant, integer, float, boolean and string"
#define HINT_METAVARIABLE_FORM "write `metavariable e, v : term`, or for operators `metavariable ⊕ : + -`"
#define HINT_JUDGMENT_FORM "write `judgment NAME: FORM gives OUTPUT`, as in `judgment step: e ↦ e' gives e'`"
#define HINT_DECLARE_OPERATOR "write `operator zero`, `operator succ(term)` or `operator rec(term; term; name.name.term)`"
#define ERROR_NOT_IN_FORM "`%.60s` is not a metavariable of this form"
#define ERROR_NO_INPUT "a judgment cannot give every one of its metavariables"
#define ERROR_REDECLARED "`%.60s` is already declared in another way"
#define ERROR_SAME_FORM "`%.60s` already has this form"
#define ERROR_TOO_MANY_JUDGMENTS "a system can have at most %d judgments"
#define ERROR_TOO_MANY_ARGUMENTS "an operator can have at most %d arguments and bound names"
#define ERROR_TYPE_OPERATOR "an operator that builds a type takes only types"
#define ERROR_OPERATOR_NAME "`%.60s` already has a meaning, so it cannot name an operator"
#define ERROR_NO_SUCH_RULE "no rule above this line is named `%.60s`"

// Rules
#define ERROR_NO_BAR "these premises have no bar under them"
#define HINT_NO_BAR "a rule is its premises, then `---- Name`, then its conclusion, with no blank line"
#define ERROR_NO_RULE_NAME "this rule has no name"
#define HINT_NO_RULE_NAME "put one after the bar: `---- T-Var`"
#define ERROR_NO_CONCLUSION "this rule has no conclusion"
#define ERROR_RULE_TWICE "this file already has a rule named `%.60s`"
#define ERROR_RULE_TOO_LARGE "this rule is too large"
#define HINT_RULE_TOO_LARGE "move part of it into a judgment of its own"
#define ERROR_NO_FORM "this %s has the form of no declared judgment"
#define HINT_FORMS "the forms are %s"
#define ERROR_UNDECLARED "`%.60s` is not a declared metavariable"
#define HINT_UNDECLARED "declare its stem: `metavariable %.*s : %s`"
#define ERROR_TWO_OPERATORS "a rule can use only one operator metavariable"
#define ERROR_UNDETERMINED_OUTPUT "nothing in this rule determines the output `%.60s`"
#define ERROR_UNDETERMINED "nothing in this rule determines `%.60s` before it is needed"
#define HINT_UNDETERMINED "it must come from an input of the conclusion, an output of a premise, or a `where` line"
#define HINT_UNDETERMINED_TYPE "if any type will do, say so: `where %.60s fresh`"
#define ERROR_NOT_A_CONDITION "this is not a side condition"
#define HINT_NOT_A_CONDITION "write one such as `n = n1 + n2`, `x ≠ y`, `Γ(x) = τ` or `x ∉ fv(e)`; a judgment takes no `where`"
#define HINT_FIELD_CONDITION "ask for one field, as in `{l:τ} ∈ σ`, or for its absence with `l ∉ dom(σ)`"
#define ERROR_FRESH_SORT "only a metavariable for a name or a type can be fresh"

// Derivations
#define ERROR_STEP_LIMIT "no answer within the limit of %llu steps"
#define HINT_STEP_LIMIT "it may never finish; to go further, raise --max-steps (0 lifts the limit)"
#define ERROR_ENDLESS "this run never ends: it is in a cycle, where evaluating `%s` needs its own result"
#define ERROR_STEP_CYCLE "this run never ends: it is in a cycle that keeps returning to `%s`"
#define PHRASE_HAS_TYPE "`%s` has type %s"
#define PHRASE_EVALUATES "`%s` evaluates to `%s`"
#define PHRASE_IS "this is `%s`"
#define PHRASE_HOLDS "`%s` holds"
#define PHRASE_NEEDS "%.60s needs "
#define PHRASE_STATED "the judgment says "
#define PHRASE_INFINITE ", so a type would have to contain itself"
#define ERROR_NO_RULE_FOR_TERM "no rule of `%.200s` applies to `%s`"
#define ERROR_NO_RULE "no rule of `%.200s` derives `%s`"
#define ERROR_DOES_NOT_HOLD "%.60s needs `%s`, which does not hold"
#define ERROR_BUT_NEEDS ", but %.60s needs `%s`"
#define ERROR_NOT_IN_CONTEXT "`%s` is unbound: it is not in the %s"
#define ERROR_BAD_OPERAND ", but `%s` needs %s"
#define ERROR_BAD_OPERANDS "`%s` cannot compare `%s` with `%s`"
#define ERROR_HIDDEN_FIELD "these records have a field that `==` cannot compare"
#define HINT_ANNOTATE "a type under ∀ is not inferred, so an annotation may be missing"
#define HINT_PREMISE "%sthe %s `%s` of %.60s%s"
#define PHRASE_IN_PLACE_OF " in place of `%s`"
#define PHRASE_OPERAND "an operand is `%s`"
#define ERROR_FUNCTION_ESCAPES "a first-order function may only be applied"
#define ERROR_STUCK "stuck: `%s` is not a value, and no rule steps it"

// clang-format on

#endif
