let rec collatz n steps =
  if n = 1 then steps else collatz (if n mod 2 = 0 then n / 2 else 3 * n + 1) (steps + 1)
let rec gcd a b = if b = 0 then a else gcd b (a mod b)
let rec sum n total = if n = 0 then total else sum (n - 1) (total + collatz n 0 + gcd 720720 n)
let () = print_int (sum 300000 0)
