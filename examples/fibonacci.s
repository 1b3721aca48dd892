# Y = fib(X). Y and Z1 are two Fibonacci numbers in a row.
    Z1 <- 1
[A] IF X = 0 GOTO E
    X <- X - 1
    pour(Y, Z2)         # (Y, Z1) becomes (Z1, Y + Z1).
    Y <- Z1
    pour(Z2, Z1)
    GOTO A

MACRO pour(FROM, TO)    # Adds FROM to TO, and leaves FROM at 0.
[A] IF FROM = 0 GOTO E
    FROM <- FROM - 1
    TO <- TO + 1
    GOTO A
END
