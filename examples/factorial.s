# Y = 1 * 2 * ... * X.
    Y <- 1
[A] IF Z = X GOTO E     # Here Y is the factorial of Z.
    Z <- Z + 1
    Y <- Y * Z
    GOTO A
