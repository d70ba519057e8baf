#include "support/generate_data.h"

// In a template, % and a letter is a hole for that sort. A sort's first two
// templates have no holes.
typedef struct {
  char letter;
  const char *templates[24];
} Choices;

static const Choices DATA[] = {
    {'I',
     {"n",
      "2",
      "%I + %I",
      "%I - 1",
      "%I * %I",
      "%I / %I",
      "%I %% 3",
      "%F %I",
      "fst %P",
      "%P.1",
      "%T.3",
      "%R.x",
      "%I as Int",
      "if %B then %I else %I",
      "case %S of inl n -> %I | inr l -> %I",
      "case %V of <a=n> -> %I | <b=p> -> %I",
      "match %L with [] -> %I | n :: l -> %I",
      "let l = %L in %I",
      "(λp n. %I) %P %I",
      "%G [Int] %I",
      "let f = %F in %I",
      "(λn. %F) %I %I"}},
    {'B',
     {"true", "n < 2", "%I == %I", "%I <= %I", "%L == %L", "%P != %P",
      "%R == %R", "%S == %S", "%V == %V", "%T == %T", "%B and %B", "%B or %B",
      "not %B", "unit == ()", "match %L with [] -> %B | n :: l -> %B"}},
    {'L',
     {"l", "[]", "%I :: %L", "[%I, %I]", "snd %P", "%R.y", "%T.2",
      "fix (λm. λl. match l with [] -> %L | n :: l -> %I :: m l) %L"}},
    {'P', {"p", "(1, [])", "(%I, %L)", "if %B then %P else %P"}},
    {'T', {"(1, [], 2)", "(n, l, n)", "(%I, %L, %I)"}},
    {'R', {"{x=2, y=l}", "{x=n}", "{x=%I, y=%L}", "{y=%L, x=%I}"}},
    {'S', {"inl n", "inr l", "inl %I", "inr %L", "(inl %I) as Int + Int list"}},
    {'V', {"<a=n>", "<b=p>", "<a=%I>", "<b=%P> as <a:Int>", "<c=%I>"}},
    {'F',
     {"f", "λn. n + 1", "λn. %I", "(λl n. %I) %L",
      "fix (λg. λn. if n < 1 then %I else g (n - 1) + %I)",
      "fix (λg. λn. λm. if n < 1 then %I else g (n - 1) m) %I",
      "let h = λg n. if n < 1 then %I else g (n - 2) in fix h",
      "(fix (λr. {x=%F, y=λn. r.x %I})).y",
      "let rec g n = if n < 1 then %I else g (n - 1) in g"}},
    {'G', {"ΛX. λx:X. x", "ΛX. f", "ΛX. %F", "(ΛY. %G) [Int]"}},
    {0},
};

// Church numerals, pairs and Booleans, with any of them anywhere.
static const Choices LOOPS[] = {
    {'N',
     {"λf x. f (f (f x))", "λf x. f (f (f (f (f x))))", "λf x. %N (%N f) x",
      "λf x. %N f (%N f x)", "%N %D %N"}},
    {'D',
     {"λn f x. n (λg h. h (g f)) (λu. x) (λu. u)", "λn f x. f (n f x)",
      "λx. %E", "λx y. %E", "(λy z x. %E) %E %E", "λx. %D (%D x)", "%N %D",
      "λx k. k (x (λy z. %E)) (x (λy z. %E))", "λx. let y = %E in %E"}},
    {'E',
     {"x", "y", "z", "x", "a %E", "%E %E", "λk. k %E %E", "x (λy z. %E)",
      "λy z. %E", "%D %E", "λk. k x y z x y z %E y z", "b x y z a x y z %E a z",
      "if %E then %E else %E", "(%E, %E)", "fst %E", "1 + %E", "2"}},
    {0},
};

static const Choices *choices_for(const Choices *table, char letter) {
  while (table->letter != letter) table++;
  return table;
}

static void fill(Generator *g, Text *text, const Choices *table,
                 const char *template, size_t size);

static void choose(Generator *g, Text *text, const Choices *table,
                   const Choices *choices, size_t size) {
  if (table == DATA && !generate_below(g, 60))
    choices = &DATA[generate_below(g, COUNT_OF(DATA) - 1)];
  size_t count = 2;
  while (size > 1 && choices->templates[count]) count++;
  text_add(text, "(");
  fill(g, text, table, choices->templates[generate_below(g, count)],
       size * 3 / 5);
  text_add(text, ")");
}

static void fill(Generator *g, Text *text, const Choices *table,
                 const char *template, size_t size) {
  for (const char *at = template; *at; at++) {
    if (*at != '%' || *++at == '%') text_format(text, "%c", *at);
    else choose(g, text, table, choices_for(table, *at), size);
  }
}

static const char *generate(Generator *g, const Choices *table,
                            const char *start, const char *template,
                            size_t size) {
  Text text = {.context = g->arena->context};
  text_add(&text, start);
  fill(g, &text, table, template, size);
  const char *kept = arena_string(g->arena, text_string(&text), text.length);
  text_free(&text);
  return kept;
}

const char *generate_data_program(Generator *generator, size_t size) {
  static const char *const results[] = {"%I", "%I", "%B", "%L", "%F",
                                        "%R", "%V", "%G", "%T"};
  const char *start =
      generator->open && generate_below(generator, 2)
          ? "let n = 3 in "
          : "let n = 3; l = [1, 2]; p = (n, l); f = λm. m * n in ";
  return generate(generator, DATA, start,
                  results[generate_below(generator, COUNT_OF(results))], size);
}

const char *generate_loop(Generator *generator, size_t size) {
  return generate(generator, LOOPS, "", "(λy z. %N %D %E) %E %N", size);
}
