// The wording of every diagnostic, as printf formats. An error says what is
// wrong, and its hint says what to do about it.
#ifndef ROSSER_BASE_MESSAGES_H
#define ROSSER_BASE_MESSAGES_H

// clang-format off

// Limits
#define ERROR_INTERRUPTED "interrupted"
#define ERROR_TIMEOUT "no answer within the time limit of"
#define ERROR_WOULD_TIME_OUT "these integers are too large to work with in the time limit of"
#define HINT_TIMEOUT "it may never finish; to wait longer, raise --timeout (0 lifts the limit)"
#define ERROR_MEMORY_LIMIT "no answer within the memory limit of %zu%s"
#define HINT_MEMORY_LIMIT "it may grow without end; to allow more, raise --max-memory (0 lifts the limit)"
#define ERROR_OUT_OF_MEMORY "the system has no more memory to give"
#define ERROR_HEAP_FULL "the machine's heap cannot hold more than 8G"
#define ERROR_INTEGER_TOO_LARGE "an integer cannot take more than 1G"
#define ERROR_TOO_MUCH_TEXT "the inputs come to more than 4G of text"

// Files
#define ERROR_UNREADABLE "cannot read %.300s: %s"
#define ERROR_NOT_TEXT "%.300s is %s, not plain text"
#define HINT_NOT_TEXT "copy the text into an editor, and save it as plain text"
#define ERROR_NOT_UTF8 "this is not UTF-8 text"
#define HINT_NOT_UTF8 "save the file as plain text, in UTF-8"
#define ERROR_NO_PRELUDE "there is no built-in prelude named `%.60s`"
#define HINT_IMPORT_FORM "write `import church`, or a file's name in quotes: `import \"file.lam\"`"
#define ERROR_IMPORT_CYCLE "import cycle: %.300s is already being read"
#define HINT_IMPORT_CYCLE "move the definitions that both files need into a third"
#define ERROR_IMPORT_DEPTH "imports are nested more than %d deep"

// Tokens
#define ERROR_STRAY "unexpected character `%.*s` (U+%04X)"
#define HINT_WRITE "write `%s`"
#define HINT_QUOTES "a string takes double quotes, and a prime follows its name with no space"
#define ERROR_BAD_NUMBER "a name cannot start with a digit"
#define HINT_BAD_NUMBER "put a space or an operator between the number and the name"
#define ERROR_FLOAT_TOO_LARGE "this number is too large for a float"
#define ERROR_UNCLOSED_STRING "this string is not closed"
#define HINT_UNCLOSED_STRING "add `\"` before the end of the line"
#define ERROR_UNCLOSED_COMMENT "this comment is not closed"
#define HINT_UNCLOSED_COMMENT "`/*` ends with `*/`, `(*` with `*)`, and `{-` with `-}`"
#define ERROR_BAD_ESCAPE "unknown escape in a string"
#define HINT_BAD_ESCAPE "the escapes are \\\" \\\\ \\n \\t \\r and \\u{3BB}"

// Grammar
#define ERROR_EXPECTED "expected %s, found `%.*s`"
#define ERROR_EXPECTED_AT_END "expected %s before the end of the %s"
#define HINT_MISSING_TERM "add the missing term, or remove what needs it"
#define ERROR_UNCLOSED "this `%s` has no `%s`"
#define HINT_UNCLOSED "add the missing `%s`"
#define HINT_OPENED_AT "the `%s` at %zu:%zu needs its `%s`"
#define ERROR_UNOPENED "this `%s` has no `%s`"
#define HINT_UNOPENED "remove it, or add the missing `%s`"
#define HINT_RESERVED "`%s` is a reserved word; choose another name"
#define HINT_LAMBDA_FORM "put `.` between the parameters and the body: `λx. x`"
#define HINT_TYPE_TOOK_ARROW "the arrow was read as part of the type; end a typed parameter with `.`, as in `λx:Int. x`"
#define HINT_FUN_FORM "write `fun x -> e`, `fun (x: T) -> e` or `fun f(x: T): U = e in b`"
#define ERROR_FUN_PARAMETERS "a first-order function has exactly one parameter"
#define HINT_FUN_PARAMETERS "for several, write `let f x y = e in b`"
#define HINT_LET_FORM "write `let name = value in body`"
#define ERROR_REC_VALUE "`let rec` must define a function"
#define HINT_REC_VALUE "give `%.60s` a parameter, or drop the `rec`"
#define ERROR_PREFIX_ARGUMENT "`%s` cannot start an argument"
#define HINT_PREFIX_ARGUMENT "put it in parentheses, as in `f (%s x)`, or use --import church for the Church encoding"
#define HINT_CHURCH_IF "write `if c then a else b`, or use --import church for the Church encoding"
#define HINT_CHURCH_OPERATOR "`%s` goes between its operands; use --import church for the Church encoding"
#define HINT_IF_FORM "write `if c then a else b`"
#define HINT_IF_IS_DEFINED "`if` is a defined name here, so write `if c a b`"
#define HINT_STRAY_DOT "a `.` ends the parameters of a function; is a `λ` missing?"
#define HINT_STRAY_ARROW "a bare `->` follows one name; for more, write `\\x y -> e` or `fun (x: T) -> e`"
#define HINT_STRAY_COLON "a parameter takes a type, as in `λx:Int. x`; for a term, write `e as Int`"
#define HINT_STRAY_IN "this `in` has no `let`"

// Names
#define ERROR_UNBOUND "`%.60s` is not defined"
#define HINT_DID_YOU_MEAN "did you mean `%.60s`?"
#define HINT_UNBOUND "define it first, or use `rosser nf`, which allows free variables"
#define HINT_DEFINED_LATER "a definition sees only those above it; move `%.60s` up"
#define WARNING_NOT_RECURSIVE "`%.60s` is a free variable in its own definition"
#define HINT_NOT_RECURSIVE "for recursion, define it with `let rec`"
#define ERROR_BROKEN_DEFINITION "`%.60s` cannot be used, because its definition has an error"
#define ERROR_FIRST_ORDER "`%.60s` is a first-order function, so it may only be applied"
#define HINT_FIRST_ORDER "apply it, or define it with `let`"
#define WARNING_LETTERS "`%.60s` is a free variable here"
#define HINT_LETTERS "if each letter is its own variable, as in λxy.xy, use --letters"

// Evaluation
#define ERROR_OPERAND "`%s` needs %s, but this is %s"
#define ERROR_INCOMPARABLE "`%s` cannot compare %s with %s"
#define HINT_JOIN_STRINGS "`^` joins strings"
#define ERROR_NOT_A_FUNCTION "this is %s, not a function, so it cannot be applied"
#define ERROR_DIVISION_BY_ZERO "division by zero"
#define ERROR_CYCLE "this term cycles: its value depends on itself"
#define ERROR_UNSET "`%.60s` is read before it has a value"
#define HINT_UNSET "assign it first, or give it one with --state %.60s=0"
#define ERROR_LOOP_CYCLES "this loop diverges: it cycles back to a state that it was in before"
#define ERROR_NOT_A_NUMERAL "the normal form is not a Church numeral"
#define HINT_NOT_A_NUMERAL "a numeral is λf. λx. f (… (f x)); drop --show number to see the term"
#define HINT_PLAIN_INTEGER "it is an integer; --import church makes integer literals Church numerals"
#define ERROR_NO_NAME "the normal form, %s, equals no definition"
#define WARNING_NAME_SKIPPED "gave up comparing the result with `%.60s`, which may have no normal form"

// Usage
#define ERROR_UNKNOWN_COMMAND "unknown command `%.60s`"
#define HINT_COMMANDS "`rosser --help` lists the commands"
#define ERROR_UNKNOWN_OPTION "`%s` has no option `--%.60s`"
#define HINT_DID_YOU_MEAN_OPTION "did you mean `--%s`?"
#define HINT_OTHER_COMMAND "it is an option of `%s`"
#define HINT_OPTIONS "`rosser %s --help` lists the options"
#define ERROR_VALUE_MISSING "--%s needs a value: %s"
#define ERROR_VALUE_SPARE "--%s takes no value"
#define ERROR_BAD_VALUE "--%s takes %s, not `%.60s`"
#define ERROR_EXPRESSION_COUNT "`equal` needs exactly two expressions, but got %zu"
#define HINT_EXPRESSION_COUNT "put one on each line, or give -e twice"

// clang-format on

#endif
