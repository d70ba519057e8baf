% The rule files of this folder, as a Prolog programmer would write them: one
% clause for rules that share a premise, and a cut wherever it is safe. Programs
% are closed, so substitution need not rename.
:- initialization(main, main).

main([Judgment, File]) :-
    open(File, read, Stream),
    read(Stream, Term),
    answer(Judgment, Term, Answer),
    writeln(Answer).

answer(environments, E, N) :- eval(E, [], int(N)).
answer(substitution, E, N) :- eval(E, int(N)).
answer(steps, E, N) :- steps(E, int(N)).
answer(types, E, T) :- type(E, [], T).

lookup([Y-W|Rest], X, V) :- ( X == Y -> V = W ; lookup(Rest, X, V) ).

compute(add, A, B, int(C)) :- C is A + B.
compute(sub, A, B, int(C)) :- C is A - B.
compute(less, A, B, V) :- ( A < B -> V = true ; V = false ).

subst(int(N), _, _, int(N)).
subst(var(Y), X, V, E) :- ( X == Y -> E = V ; E = var(Y) ).
subst(lam(Y, B), X, V, lam(Y, C)) :- ( X == Y -> C = B ; subst(B, X, V, C) ).
subst(app(A, B), X, V, app(C, D)) :- subst(A, X, V, C), subst(B, X, V, D).
subst(op(O, A, B), X, V, op(O, C, D)) :- subst(A, X, V, C), subst(B, X, V, D).
subst(if(A, B, C), X, V, if(D, E, F)) :-
    subst(A, X, V, D), subst(B, X, V, E), subst(C, X, V, F).

eval(int(N), _, int(N)).
eval(var(X), G, V) :- lookup(G, X, V).
eval(lam(X, E), G, closure(X, E, G)).
eval(app(E1, E2), G, V) :-
    eval(E1, G, closure(X, E, H)), eval(E2, G, V2), eval(E, [X-V2|H], V).
eval(op(O, E1, E2), G, V) :-
    eval(E1, G, int(A)), eval(E2, G, int(B)), compute(O, A, B, V).
eval(if(E1, E2, E3), G, V) :-
    eval(E1, G, B), ( B == true -> eval(E2, G, V) ; B == false, eval(E3, G, V) ).

eval(int(N), int(N)).
eval(lam(X, E), lam(X, E)).
eval(app(E1, E2), V) :-
    eval(E1, lam(X, E)), eval(E2, V2), subst(E, X, V2, E3), eval(E3, V).
eval(op(O, E1, E2), V) :- eval(E1, int(A)), eval(E2, int(B)), compute(O, A, B, V).
eval(if(E1, E2, E3), V) :-
    eval(E1, B), ( B == true -> eval(E2, V) ; B == false, eval(E3, V) ).

value(int(_)).
value(true).
value(false).
value(lam(_, _)).

step(app(lam(X, E), V), R) :- value(V), !, subst(E, X, V, R).
step(app(E1, E2), app(R, E2)) :- step(E1, R), !.
step(app(V, E), app(V, R)) :- value(V), step(E, R).
step(op(O, int(A), int(B)), V) :- !, compute(O, A, B, V).
step(op(O, E1, E2), op(O, R, E2)) :- step(E1, R), !.
step(op(O, V, E), op(O, V, R)) :- value(V), step(E, R).
step(if(true, E, _), E) :- !.
step(if(false, _, E), E) :- !.
step(if(E1, E2, E3), if(R, E2, E3)) :- step(E1, R).

steps(E, V) :- ( step(E, R) -> steps(R, V) ; value(E), V = E ).

type(int(_), _, 'Int').
type(var(X), G, T) :- lookup(G, X, T).
type(lam(X, E), G, T1 -> T2) :- type(E, [X-T1|G], T2).
type(app(E1, E2), G, T) :-
    type(E1, G, F), type(E2, G, A), unify_with_occurs_check(F, A -> T).
type(op(add, E1, E2), G, 'Int') :- type(E1, G, 'Int'), type(E2, G, 'Int').
