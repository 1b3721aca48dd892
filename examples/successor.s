# Y = X + 1. A loop that tests at the bottom makes X + 1 passes if X is raised first.
    X <- X + 1
[A] X <- X - 1
    Y <- Y + 1
    IF X != 0 GOTO A
