# Multiplication, as repeated addition. The last function is the program.
add(x, 0) = x
add(x, y + 1) = s(add(x, y))

multiply(x, 0) = 0
multiply(x, y + 1) = add(multiply(x, y), x)
