(* Normalisation by evaluation, by need, of a file of terms in binary code. *)
type term = Index of int | Lambda of term | Apply of term * term

type value =
  | Closure of value Lazy.t list * term
  | Variable of int
  | Stuck of value * value Lazy.t

let parse text =
  let at = ref 0 in
  let bit () = incr at; text.[!at - 1] = '1' in
  let rec index n = if bit () then index (n + 1) else Index n in
  let rec term () =
    if bit () then index 0
    else if bit () then let f = term () in Apply (f, term ())
    else Lambda (term ()) in
  term ()

let rec nth env n =
  match env with
  | x :: rest -> if n = 0 then x else nth rest (n - 1)
  | [] -> assert false

let rec eval env = function
  | Index n -> Lazy.force (nth env n)
  | Lambda body -> Closure (env, body)
  | Apply (f, a) -> (
      let argument = match a with Index n -> nth env n | _ -> lazy (eval env a) in
      match eval env f with
      | Closure (env, body) -> eval (argument :: env) body
      | stuck -> Stuck (stuck, argument))

let under depth env body = eval (Lazy.from_val (Variable depth) :: env) body

let rec size depth total = function
  | Closure (env, body) -> size (depth + 1) (total + 1) (under depth env body)
  | Stuck (f, a) ->
      let total = size depth (total + 1) f in
      size depth total (Lazy.force a)
  | Variable _ -> total + 1

let rec same depth left right =
  match (left, right) with
  | Closure (e, a), Closure (f, b) -> same (depth + 1) (under depth e a) (under depth f b)
  | Stuck (f, a), Stuck (g, b) -> same depth f g && same depth (Lazy.force a) (Lazy.force b)
  | Variable x, Variable y -> x = y
  | _ -> false

let () =
  let file = open_in Sys.argv.(1) in
  let first = parse (input_line file) in
  match input_line file with
  | exception End_of_file -> print_int (size 0 0 (eval [] first))
  | line ->
      let equal = same 0 (eval [] first) (eval [] (parse line)) in
      print_string (if equal then "equal" else "not equal")
