# Y = X * X, as the sum of the first X odd numbers.
    Z <- 1              # The next odd number.
[A] IF X = 0 GOTO E
    X <- X - 1
    Y <- Y + Z
    Z <- Z + 2
    GOTO A
