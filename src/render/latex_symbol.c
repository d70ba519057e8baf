#include "render/latex_symbol.h"

#include "base/latex_command.h"

// clang-format off
static const LatexSymbol SYMBOLS[] = {
  {"⊢", "\\vdash", 14, true}, {"|-", "\\vdash", 14, true},
  {"⊨", "\\models", 14, true}, {"⊣", "\\dashv", 14, true},
  {"→", "\\to", 16, true}, {"->", "\\to", 16, true},
  {"←", "\\leftarrow", 16, true}, {"↦", "\\mapsto", 16, true},
  {"|->", "\\mapsto", 16, true}, {"⇓", "\\Downarrow", 16, true},
  {"=>", "\\Downarrow", 16, true}, {"⇑", "\\Uparrow", 16, true},
  {"↓", "\\downarrow", 16, true}, {"↑", "\\uparrow", 16, true},
  {"⇒", "\\Rightarrow", 16, true}, {"⇐", "\\Leftarrow", 16, true},
  {"⇔", "\\Leftrightarrow", 16, true}, {"↔", "\\leftrightarrow", 16, true},
  {"⟶", "\\longrightarrow", 22, true}, {"⟼", "\\longmapsto", 22, true},
  {"⟹", "\\Longrightarrow", 22, true}, {"↠", "\\twoheadrightarrow", 16, true},
  {"↪", "\\hookrightarrow", 16, true}, {"⇝", "\\rightsquigarrow", 16, true},
  {"↝", "\\rightsquigarrow", 16, true}, {"≡", "\\equiv", 14, true},
  {"===", "\\equiv", 14, true}, {"≈", "\\approx", 14, true},
  {"≃", "\\simeq", 14, true}, {"≅", "\\cong", 14, true},
  {"∼", "\\sim", 14, true}, {"~", "\\sim", 14, true},
  {"≜", "\\triangleq", 14, true}, {"≠", "\\neq", 14, true},
  {"!=", "\\neq", 14, true}, {"≤", "\\leq", 14, true},
  {"<=", "\\leq", 14, true}, {"≥", "\\geq", 14, true},
  {">=", "\\geq", 14, true}, {"∈", "\\in", 14, true},
  {"∉", "\\notin", 14, true}, {"⊂", "\\subset", 14, true},
  {"⊆", "\\subseteq", 14, true}, {"⊇", "\\supseteq", 14, true},
  {"⊑", "\\sqsubseteq", 14, true}, {"≺", "\\prec", 14, true},
  {"≻", "\\succ", 14, true}, {"|", "\\mid", 14, true}, {"▷", "\\rhd", 14, true},
  {"◁", "\\lhd", 14, true}, {"×", "\\times", 14, true},
  {"∪", "\\cup", 14, true}, {"∩", "\\cap", 14, true},
  {"∖", "\\setminus", 14, true}, {"⊔", "\\sqcup", 14, true},
  {"⊓", "\\sqcap", 14, true}, {"∧", "\\wedge", 14, true},
  {"∨", "\\vee", 14, true}, {"∘", "\\circ", 14, true},
  {"⊕", "\\oplus", 14, true}, {"⊗", "\\otimes", 14, true},
  {"⊸", "\\multimap", 14, true}, {"=", "=", 14, true}, {"<", "<", 14, true},
  {">", ">", 14, true}, {"+", "+", 13, true}, {"-", "-", 13, true},
  {"−", "-", 13, true}, {"*", "*", 10, true}, {":", ":", 9, true},
  {"==", "==", 22, true}, {"<:", "<:", 17, true}, {":=", ":=", 17, true},
  {"::", "::", 12, true},
  {"^", "\\mathbin{\\text{\\textasciicircum}}", 10, true},
  {"%", "\\mathbin{\\%}", 13, true}, {"(", "(", 4}, {")", ")", 4},
  {"[", "[", 4}, {"]", "]", 4}, {".", ".", 4}, {"!", "!", 4}, {",", ",", 5},
  {";", ";", 5}, {"?", "{?}", 5}, {"/", "/", 5}, {"@", "@", 8}, {"'", "{}'", 3},
  {"{", "\\{", 5}, {"}", "\\}", 5}, {"#", "\\#", 9}, {"$", "\\$", 5},
  {"&", "\\&", 8}, {"_", LATEX_UNDERSCORE, 5}, {"\\", "\\backslash", 5},
  {"⟨", "\\langle", 4}, {"⟩", "\\rangle", 4}, {"⟦", "[\\![", 4},
  {"⟧", "]\\!]", 4}, {"·", "{\\cdot}", 3}, {"•", "{\\bullet}", 5},
  {"∅", "\\emptyset", 5}, {"⊤", "\\top", 8}, {"⊥", "\\bot", 8},
  {"∀", "\\forall", 6}, {"∃", "\\exists", 6}, {"¬", "\\neg", 7},
  {"∞", "\\infty", 10}, {"…", "\\dots", 13}, {"□", "\\square", 8},
  {"✗", "\\boldsymbol{\\times}", 9}, {"✓", "\\checkmark", 9},
  {"𝒟", "\\mathcal{D}", 8}, {"ℕ", "\\mathbb{N}", 8}, {"ℤ", "\\mathbb{Z}", 7},
  {"ℓ", "\\ell", 5}, {"α", "\\alpha", 6}, {"β", "\\beta", 6},
  {"γ", "\\gamma", 6}, {"δ", "\\delta", 6}, {"ε", "\\varepsilon", 6},
  {"ϵ", "\\epsilon", 6}, {"ζ", "\\zeta", 6}, {"η", "\\eta", 6},
  {"θ", "\\theta", 6}, {"ι", "\\iota", 6}, {"κ", "\\kappa", 6},
  {"λ", "\\lambda", 6}, {"μ", "\\mu", 6}, {"ν", "\\nu", 6}, {"ξ", "\\xi", 6},
  {"π", "\\pi", 6}, {"ρ", "\\rho", 6}, {"σ", "\\sigma", 6},
  {"ς", "\\varsigma", 6}, {"τ", "\\tau", 6}, {"υ", "\\upsilon", 6},
  {"φ", "\\varphi", 6}, {"ϕ", "\\phi", 6}, {"χ", "\\chi", 6}, {"ψ", "\\psi", 6},
  {"ω", "\\omega", 6}, {"Γ", "\\Gamma", 8}, {"Δ", "\\Delta", 8},
  {"Θ", "\\Theta", 8}, {"Λ", "\\Lambda", 8}, {"Ξ", "\\Xi", 8}, {"Π", "\\Pi", 8},
  {"Σ", "\\Sigma", 8}, {"Υ", "\\Upsilon", 8}, {"Φ", "\\Phi", 8},
  {"Ψ", "\\Psi", 8}, {"Ω", "\\Omega", 8},
};
// clang-format on

const LatexSymbol *latex_symbol(Piece piece) {
  for (size_t i = 0; i < COUNT_OF(SYMBOLS); i++)
    if (piece_is(piece, SYMBOLS[i].text)) return &SYMBOLS[i];
  return NULL;
}
