inputs 1
computes fib(2 * x1)
