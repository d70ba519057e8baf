local i, sum = 0, 0
while i < 50000000 do sum = sum + i; i = i + 1 end
print(string.format("i = %d\nsum = %.0f", i, sum))
