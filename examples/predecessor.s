# Y = X - 1, and 0 for 0.
    X <- X - 1          # Lowering 0 changes nothing.
[A] IF X != 0 GOTO B
    GOTO E
[B] X <- X - 1
    Y <- Y + 1
    GOTO A
