[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   Y <- Y + 1
[C]   X <- X - 1
      IF X != 0 GOTO D
[A2]  IF Z != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[D]   X <- X - 1
      Z <- Z + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[B2]  Z <- Z - 1
      X <- X + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
