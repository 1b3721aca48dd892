# Y = 1 if X is even. The place in the program remembers the parity of what was taken.
[A] IF X != 0 GOTO B    # An even amount so far.
    Y <- Y + 1
    GOTO E
[B] X <- X - 1
    IF X != 0 GOTO C    # An odd amount so far.
    GOTO E
[C] X <- X - 1
    GOTO A
