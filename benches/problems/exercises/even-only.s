[A]   IF X != 0 GOTO B
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      IF X != 0 GOTO C
[D]   X <- X + 1
      IF X != 0 GOTO D
[C]   X <- X - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
