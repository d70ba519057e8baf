#lang racket/base
;; Generates well-typed terms from the rules of stlc.rules, and prints how many
;; nodes they have in all. Usage: racket stlc.rkt COUNT DEPTH
(require racket/match redex/reduction-semantics)

(define-language stlc
  (e ::= integer boolean x (λ (x τ) e) (e e) (+ e e) (if e e e))
  (τ ::= Int Bool (τ → τ))
  (Γ ::= · (x τ Γ))
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction stlc
  [(lookup (x τ Γ) x) τ]
  [(lookup (x_1 τ Γ) x_2) (lookup Γ x_2)]
  [(lookup · x) #f])

(define-judgment-form stlc
  #:mode (type I I O)
  [(type Γ integer Int)]
  [(type Γ boolean Bool)]
  [(type Γ x τ) (where τ (lookup Γ x))]
  [(type Γ (λ (x τ_1) e) (τ_1 → τ_2)) (type (x τ_1 Γ) e τ_2)]
  [(type Γ (e_1 e_2) τ_2) (type Γ e_1 (τ_1 → τ_2)) (type Γ e_2 τ_1)]
  [(type Γ (+ e_1 e_2) Int) (type Γ e_1 Int) (type Γ e_2 Int)]
  [(type Γ (if e_1 e_2 e_3) τ) (type Γ e_1 Bool) (type Γ e_2 τ) (type Γ e_3 τ)])

(define (nodes term)
  (match term
    [`(λ ,_ ,body) (+ 1 (nodes body))]
    [(or `(,(or '+ 'if) ,parts ...) `(,parts ...)) (apply + 1 (map nodes parts))]
    [_ 1]))

(define (generate depth)
  (match (generate-term stlc #:satisfying (type · e τ) depth)
    [`(type · ,term ,_) term]
    [#f (generate depth)]))

(module+ main
  (match-define (vector count depth) (current-command-line-arguments))
  (random-seed 1)
  (displayln (for/sum ([_ (string->number count)])
               (nodes (generate (string->number depth))))))
