[A]   IF X1 != 0 GOTO B
      IF X2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[B]   IF X2 != 0 GOTO A2
[C]   Y <- Y + 1
[D]   IF Z != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A2]  X1 <- X1 - 1
      X2 <- X2 - 1
      Z <- Z + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[B2]  Z <- Z - 1
      X1 <- X1 + 1
      X2 <- X2 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
