# Y = X. The input is used up; copy.s keeps it.
[A] IF X != 0 GOTO B    # Test first, so that 0 gives 0.
    GOTO E
[B] X <- X - 1
    Y <- Y + 1
    GOTO A
