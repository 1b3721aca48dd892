inputs 1
computes fib(x1)
