local write, move, after = {}, {}, {}
local row = 1
for w, m, a in io.open(arg[1]):read("*a"):gmatch("(%d)([LR])(%u)") do
  write[row], move[row] = tonumber(w), m == "L" and -1 or 1
  after[row] = a ~= "Z" and 2 * (a:byte() - 65) + 1
  row = row + 1
end
local tape, head, state, steps = {}, 16000, 1, 0
for cell = 1, 2 * head do tape[cell] = 0 end
while state do
  local row = state + tape[head]
  tape[head] = write[row]
  head, state, steps = head + move[row], after[row], steps + 1
end
print(steps)
