(* Untyped values, as Coq functions. The checks that forbid them are off. *)
Require Import Uint63.
Unset Positivity Checking.
Unset Guard Checking.
Open Scope uint63_scope.

Inductive value :=
| Closure (f : value -> value)
| Level (n : int)
| Stuck (f a : value).

Definition call f a := match f with Closure g => g a | _ => Stuck f a end.

(* Testing the total makes `lazy` compute it on the way. *)
Fixpoint size (depth total : int) (v : value) {struct v} : int :=
  if total =? 0 then 0 else
  match v with
  | Closure f => size (depth + 1) (total + 1) (f (Level depth))
  | Stuck f a => size depth (size depth (total + 1) f) a
  | Level _ => total + 1
  end.

Fixpoint same (depth : int) (v w : value) {struct v} : bool :=
  match v, w with
  | Closure f, Closure g => same (depth + 1) (f (Level depth)) (g (Level depth))
  | Stuck f a, Stuck g b => if same depth f g then same depth a b else false
  | Level x, Level y => x =? y
  | _, _ => false
  end.
