[A]   IF X2 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X1 != 0 GOTO C
      X2 <- X2 - 1
[D]   IF Z != 0 GOTO A2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[A2]  Z <- Z - 1
      X1 <- X1 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[C]   X1 <- X1 - 1
      Z <- Z + 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
