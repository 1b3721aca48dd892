# The factorial, as repeated multiplication. The last function is the program.
add(x, 0) = x
add(x, y + 1) = s(add(x, y))

multiply(x, 0) = 0
multiply(x, y + 1) = add(multiply(x, y), x)

factorial(0) = 1
factorial(y + 1) = multiply(factorial(y), s(y))
