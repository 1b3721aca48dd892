[A] IF X != 0 GOTO B    # Move X into both Y and Z.
    GOTO C
[B] X <- X - 1
    Y <- Y + 1
    Z <- Z + 1
    GOTO A
[C] IF Z != 0 GOTO D    # Move Z back, so that X ends as it began.
    GOTO E
[D] Z <- Z - 1
    X <- X + 1
    GOTO C
