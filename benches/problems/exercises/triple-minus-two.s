[A]   IF X != 0 GOTO B
      Y <- Y - 1
      Y <- Y - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      Y <- Y + 1
      Y <- Y + 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
