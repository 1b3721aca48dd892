# Y = the logarithm of X in base 2, rounded down: how often X can be halved.
[A] IF X <= 1 GOTO E
    X <- X / 2
    Y <- Y + 1
    GOTO A
