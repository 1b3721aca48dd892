# Y = X / 2, rounded down: Y gains one for every two that X loses.
[A] X <- X - 1
    IF X != 0 GOTO B    # Is there a second one to take?
    GOTO E
[B] X <- X - 1
    Y <- Y + 1
    GOTO A
