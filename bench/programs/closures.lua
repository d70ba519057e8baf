local function compose(f, g) return function(x) return f(g(x)) end end
local function add(k) return function(x) return x + k end end
local function twice(f) return compose(f, f) end
local function again(n, f)
  if n == 0 then return f end
  return twice(again(n - 1, f))
end
local function count(n, k)
  if n == 0 then return k(0) end
  return count(n - 1, function(r) return k(r + 1) end)
end
local total = 0
for n = 100000, 1, -1 do
  total = again(6, compose(add(n), add(1 - n)))(total) + count(50, add(1))
end
print(total)
