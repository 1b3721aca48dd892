# Y = the square root of X, rounded down: how many of 1, 3, 5, ... fit into X.
    Z <- 1              # The next odd number.
[A] IF X < Z GOTO E
    X <- X - Z
    Z <- Z + 2
    Y <- Y + 1
    GOTO A
