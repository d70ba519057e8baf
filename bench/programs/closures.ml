let compose f g = fun x -> f (g x)
let add k = fun x -> x + k
let twice f = compose f f
let rec repeat n f = if n = 0 then f else twice (repeat (n - 1) f)
let rec count n k = if n = 0 then k 0 else count (n - 1) (fun r -> k (r + 1))
let rec rounds n total =
  if n = 0 then total
  else rounds (n - 1) (repeat 6 (compose (add n) (add (1 - n))) total + count 50 (add 1))
let () = print_int (rounds 100000 0)
