// The wording of diagnostics about judgments and declared operators.
#ifndef ROSSER_SYNTAX_MESSAGES_H
#define ROSSER_SYNTAX_MESSAGES_H

// clang-format off
#define HINT_OPERATOR_FORM "`%.60s` is written `%s`"
#define ERROR_NOT_A_CONTEXT "`%.60s` does not name a context"
#define HINT_NOT_A_CONTEXT "write entries, as in `x : Int` or `{x ↦ 1}`, or define it first: `%.60s = {x : Int}`"
#define ERROR_WRONG_SORT "`%.60s` is of sort %s, but this place needs a %s"
#define ERROR_FORM_TOO_LONG "a form can have at most %d metavariables and %d parts"
#define ERROR_FORM_NO_SYMBOL "a form needs a word or a symbol of its own"
#define ERROR_FORM_NO_HOLE "this form has no metavariable in it"
#define HINT_FORM_NO_HOLE "declare them first, as in `metavariable e : term`"
#define ERROR_FORM_ADJACENT "two metavariables in a form need a word or a symbol between them"
#define ERROR_FORM_REPEATS "`%.60s` stands for two places in this form"
#define HINT_FORM_REPEATS "tell them apart, as in `e ↦ e'`"
#define ERROR_IMP_TARGET "only a variable can be assigned to"
#define HINT_IMP_EQUALITY "`=` assigns; to compare, write `==`"
#define HINT_IMP_SEQUENCE "put `;` between statements"
#define HINT_IMP_SKIP "`skip` is the statement that does nothing"
// clang-format on

#endif
