# Wrong on 0: the loop makes one pass before it tests X.
[A] X <- X - 1
    Y <- Y + 1
    IF X != 0 GOTO A
