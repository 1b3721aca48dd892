[A]   IF X1 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[B]   X1 <- X1 - 1
      Z <- Z + 1
[C]   IF X2 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[D]   X2 <- X2 - 1
      Z <- Z + 1
[A2]  IF Z != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B2]  Z <- Z - 1
      IF Z != 0 GOTO B2
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
