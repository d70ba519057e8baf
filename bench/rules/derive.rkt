#lang racket/base
;; environments.rules in PLT Redex, written as its manual does. Prints the
;; size of a program's derivation.
(require redex/reduction-semantics)

(define-language ML
  (e ::= (int n) (var x) (lam x e) (app e e) (op o e e) (if e e e))
  (v ::= n boolean (closure x e G))
  (G ::= ((x v) ...))
  (o ::= add sub less)
  (n ::= integer)
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction ML
  [(lookup ((x v) any ...) x) v]
  [(lookup (_ any ...) x) (lookup (any ...) x)])

(define-metafunction ML
  [(extend (any ...) x v) ((x v) any ...)])

(define-metafunction ML
  [(compute add n_1 n_2) ,(+ (term n_1) (term n_2))]
  [(compute sub n_1 n_2) ,(- (term n_1) (term n_2))]
  [(compute less n_1 n_2) ,(< (term n_1) (term n_2))])

(define-judgment-form ML
  #:mode (eval I I O)
  [(eval G (int n) n) "Int"]
  [(eval G (var x) (lookup G x)) "Var"]
  [(eval G (lam x e) (closure x e G)) "Abs"]
  [(eval G e_1 (closure x e G_1))
   (eval G e_2 v_2)
   (eval (extend G_1 x v_2) e v)
   ---- "App"
   (eval G (app e_1 e_2) v)]
  [(eval G e_1 n_1)
   (eval G e_2 n_2)
   ---- "Op"
   (eval G (op o e_1 e_2) (compute o n_1 n_2))]
  [(eval G e_1 #t)
   (eval G e_2 v)
   ---- "IfTrue"
   (eval G (if e_1 e_2 e_3) v)]
  [(eval G e_1 #f)
   (eval G e_3 v)
   ---- "IfFalse"
   (eval G (if e_1 e_2 e_3) v)])

(define (size tree) (apply + 1 (map size (derivation-subs tree))))

(define program
  (call-with-input-file (vector-ref (current-command-line-arguments) 0) read))

(displayln (size (car (build-derivations (eval () ,program v)))))
