local function random(n, x)
  if n == 0 then return nil end
  return {x, random(n - 1, (x * 75 + 74) % 65537)}
end
local function filter(p, l)
  if not l then return nil end
  if p(l[1]) then return {l[1], (filter(p, l[2]))} end
  return filter(p, l[2])
end
local function map(f, l) return l and {f(l[1]), (map(f, l[2]))} end
local function fold(f, a, l)
  while l do a, l = f(a, l[1]), l[2] end
  return a
end
local function sort(l, after)
  if not l then return after end
  local x, r = l[1], l[2]
  return sort(filter(function(y) return y < x end, r),
              {x, (sort(filter(function(y) return y >= x end, r), after))})
end
local total = 0
for n = 50, 1, -1 do
  local sorted = sort(map(function(x) return x + n end, random(5000, n)), nil)
  total = total + fold(function(a, x) return (a * 3 + x) % 1000003 end, 0, sorted)
end
print(total)
