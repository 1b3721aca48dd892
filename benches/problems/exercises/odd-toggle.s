[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      IF Y != 0 GOTO C
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[C]   Y <- Y - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
