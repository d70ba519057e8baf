let rec random n x = if n = 0 then [] else x :: random (n - 1) ((x * 75 + 74) mod 65537)
let rec filter p l = match l with [] -> [] | x :: r -> if p x then x :: filter p r else filter p r
let rec map f l = match l with [] -> [] | x :: r -> f x :: map f r
let rec fold f a l = match l with [] -> a | x :: r -> fold f (f a x) r
let rec sort (l : int list) after =
  match l with [] -> after | x :: r -> sort (filter (fun y -> y < x) r) (x :: sort (filter (fun y -> y >= x) r) after)
let round n = fold (fun a x -> (a * 3 + x) mod 1000003) 0 (sort (map (fun x -> x + n) (random 5000 n)) [])
let rec rounds n total = if n = 0 then total else rounds (n - 1) (total + round n)
let () = print_int (rounds 50 0)
