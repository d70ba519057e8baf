local function collatz(n)
  local steps = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  return steps
end
local function gcd(a, b)
  while b ~= 0 do a, b = b, a % b end
  return a
end
local total = 0
for n = 300000, 1, -1 do total = total + collatz(n) + gcd(720720, n) end
print(total)
