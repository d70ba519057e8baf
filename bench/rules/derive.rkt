#lang racket/base
;; environments.rules in PLT Redex. Prints the size of a program's derivation.
(require redex/reduction-semantics)

(define-language ML
  (e ::= (int n) (var x) (lam x e) (app e e) (op o e e) (if e e e))
  (o ::= add sub less)
  (n ::= integer)
  (x ::= variable-not-otherwise-mentioned))

(define (compute o a b)
  (case o [(add) (+ a b)] [(sub) (- a b)] [(less) (< a b)]))

;; With `any` in place of the grammar, Redex checks no term that it need not.
(define-judgment-form ML
  #:mode (eval I I O)
  [(eval any (int n) n) "Int"]
  [(where (_ any_v) ,(assq (term x) (term any_G)))
   ---- "Var"
   (eval any_G (var x) any_v)]
  [(eval any_G (lam x any_e) (closure x any_e any_G)) "Abs"]
  [(eval any_G any_1 (closure x any_e any_H))
   (eval any_G any_2 any_a)
   (eval ,(cons (term (x any_a)) (term any_H)) any_e any_v)
   ---- "App"
   (eval any_G (app any_1 any_2) any_v)]
  [(eval any_G any_1 n_1)
   (eval any_G any_2 n_2)
   ---- "Op"
   (eval any_G (op o any_1 any_2) ,(compute (term o) (term n_1) (term n_2)))]
  [(eval any_G any_1 #t)
   (eval any_G any_2 any_v)
   ---- "IfTrue"
   (eval any_G (if any_1 any_2 any_3) any_v)]
  [(eval any_G any_1 #f)
   (eval any_G any_3 any_v)
   ---- "IfFalse"
   (eval any_G (if any_1 any_2 any_3) any_v)])

(define (size tree) (apply + 1 (map size (derivation-subs tree))))

(define program
  (call-with-input-file (vector-ref (current-command-line-arguments) 0) read))

(displayln (size (car (build-derivations (eval () ,program any)))))
