      IF X != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   Y <- Y + 1
      X <- X - 1
      X <- X - 1
      IF X != 0 GOTO A
