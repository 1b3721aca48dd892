# Y = 0 for 0, and 1 otherwise.
    IF X != 0 GOTO A
    GOTO E
[A] Y <- Y + 1
