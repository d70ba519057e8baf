// Trees for the three LaTeX packages.
#include "render/latex.h"
#include "render/measure.h"
#include "render/writers.h"

enum { BUSSPROOFS_MOST_PREMISES = 5 };

static void write_math(const Figure *figure, Text *out, const char *formula) {
  latex_math(out, formula, (MathStyle){.schematic = figure->schematic});
}

static bool has_label(const Inference *at) {
  return at->rule || at->conditions;
}

static bool is_tall(const Figure *figure, const Inference *at) {
  return figure->tall_labels && at->rule && at->conditions;
}

// A tall label hangs beside its conclusion, so that needs more depth, or the
// label would run into the next one down.
static void write_conclusion(const Figure *figure, Text *out,
                             const Inference *at) {
  write_math(figure, out, at->judgment);
  if (is_tall(figure, at)) text_add(out, "\\rule[-7pt]{0pt}{0pt}");
}

static void write_label(const Figure *figure, Text *out, const Inference *at) {
  text_add(out, "\\footnotesize");
  bool tall = is_tall(figure, at);
  if (tall) text_add(out, "\\smash[b]{\\vtop{\\hbox{");
  if (at->rule) {
    text_add(out, "\\textsc{");
    latex_text(out, at->rule, strlen(at->rule));
    text_add_byte(out, '}');
  }
  if (!at->conditions) return;
  if (at->rule) text_add(out, tall ? "}\\hbox{" : " ");
  text_add(out, "$(");
  write_math(figure, out, at->conditions);
  text_add(out, tall ? ")$}}}" : ")$");
}

static void indent(Text *out, const Tour *tour) {
  text_repeat(out, "  ", tour->depth + 1);
}

// How many premises bussproofs holds on its stack after the first `count`.
// Whenever it holds five and more are to come, the last four are joined with no
// line. The first stays apart, since the bar starts under it.
static size_t stacked_after(size_t count) {
  return count <= BUSSPROOFS_MOST_PREMISES ? count : 3 + (count % 3);
}

static size_t position_of(const Inference *premise) {
  size_t position = 1;
  for (const Inference *at = premise->parent->first_premise; at != premise;
       at = at->next)
    position++;
  return position;
}

static void write_bussproofs(const Figure *figure, Text *out,
                             const Tour *tour) {
  static const char *const commands[] = {"Unary",   "Unary",      "Binary",
                                         "Trinary", "Quaternary", "Quinary"};
  const Inference *at = tour->at;
  if (!tour->leaving) return;
  indent(out, tour);
  if (at->barred && !at->premise_count) text_add(out, "\\AxiomC{} ");
  if (has_label(at)) {
    text_add(out, "\\RightLabel{");
    write_label(figure, out, at);
    text_add(out, "} ");
  }
  if (!at->barred) text_add(out, "\\AxiomC{$");
  else
    text_format(out, "\\%sInfC{$", commands[stacked_after(at->premise_count)]);
  write_conclusion(figure, out, at);
  text_add(out, "$}\n");
  if (at->next && stacked_after(position_of(at)) == BUSSPROOFS_MOST_PREMISES)
    text_add(out, "  \\def\\extraVskip{0pt} \\noLine \\QuaternaryInfC{} "
                  "\\def\\extraVskip{2pt}\n");
}

static void write_ebproof(const Figure *figure, Text *out, const Tour *tour) {
  const Inference *at = tour->at;
  if (!tour->leaving) return;
  indent(out, tour);
  if (at->barred) text_format(out, "\\infer{%zu}", at->premise_count);
  else text_add(out, "\\hypo");
  if (has_label(at)) {
    text_add(out, "[{");
    write_label(figure, out, at);
    text_add(out, "}]");
  }
  text_add_byte(out, '{');
  write_conclusion(figure, out, at);
  text_add(out, "}\n");
}

static void write_mathpartir(const Figure *figure, Text *out,
                             const Tour *tour) {
  const Inference *at = tour->at;
  if (!tour->leaving) {
    indent(out, tour);
    if (!at->barred) return;
    text_add(out, "\\inferrule*");
    if (has_label(at)) {
      text_add(out, "[right={\\normalfont");
      write_label(figure, out, at);
      text_add(out, "}]");
    }
    text_add(out, at->premise_count ? "{\n" : "{ ");
    return;
  }
  if (at->premise_count) indent(out, tour);
  text_add(out, at->barred ? "}{" : "{");
  write_conclusion(figure, out, at);
  text_add(out, at->next ? "} \\\\\n" : "}\n");
}

// What stands before and after something.
typedef struct {
  const char *before, *after;
} Brackets;

typedef struct {
  void (*write)(const Figure *figure, Text *out, const Tour *tour);
  Brackets tree, flow;
  const char *between_rules;
} Package;

// clang-format off
#define FLOW {"\\begin{center}\\lineskip=3ex\n", "\\end{center}\n"}

static const Package PACKAGES[] = {
  [FORMAT_BUSSPROOFS] = {write_bussproofs,
    {"\\mbox{%\n", "\\DisplayProof}\n"}, FLOW, "\\hskip 2em\n"},
  [FORMAT_EBPROOF] = {write_ebproof,
    {"\\begin{prooftree}\n", "\\end{prooftree}\n"}, FLOW,
    "\\hskip 2em\n"},
  [FORMAT_MATHPARTIR] = {write_mathpartir, {"", ""},
    {"\\begin{mathparpagebreakable}\n", "\\end{mathparpagebreakable}\n"},
    "\\and\n"},
};
// clang-format on

static void write_tree(const Figure *figure, Text *out, Inference *root) {
  const Package *package = &PACKAGES[figure->page->format];
  text_add(out, package->tree.before);
  for (Tour tour = {root}; tour_next(figure->context, &tour);)
    package->write(figure, out, &tour);
  text_add(out, package->tree.after);
}

// Unlike a display, this lets a page end before any part.
static void write_part(const Figure *figure, Text *out, const Part *part) {
  text_add(out, "\\medskip\n");
  text_add(out, "\\begin{center}\\(\n");
  if (part->name) {
    write_math(figure, out, part->name);
    text_add(out, " = \\quad\n");
  }
  write_tree(figure, out, part->root);
  text_add(out, "\\)\\end{center}\n");
}

static void write_legend(const Figure *figure, Text *out) {
  const Page *page = figure->page;
  size_t count = figure->legend.entries.count;
  if (count) text_add(out, "\\begin{align*}\n");
  for (size_t i = 0; i < count; i++) {
    const LegendEntry *entry = figure->legend.entries.items[i];
    wrap_formula(page, entry->meaning,
                 measure_page(page) - measure_columns(page, 12));
    text_add(out, "  ");
    write_math(figure, out, entry->name);
    text_add(out, " &= ");
    latex_math(out, entry->meaning,
               (MathStyle){.newline = " \\\\\n  &\\qquad "});
    text_add(out, i + 1 < count ? " \\\\\n" : "\n\\end{align*}\n");
  }
}

void write_latex(Figure *figure, Text *out) {
  const Package *package = &PACKAGES[figure->page->format];
  size_t count = figure->parts.count;
  for (size_t i = 0; i < count; i++) {
    if (!figure->schematic) {
      write_part(figure, out, &figure->parts.items[i]);
      continue;
    }
    text_add(out, i ? package->between_rules : package->flow.before);
    write_tree(figure, out, figure->parts.items[i].root);
    if (i + 1 == count) text_add(out, package->flow.after);
  }
  write_legend(figure, out);
}
