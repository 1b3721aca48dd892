[A]   IF X3 != 0 GOTO B
      IF X1 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X3 <- X3 - 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[C]   X1 <- X1 - 1
[D]   IF X2 != 0 GOTO A2
[B2]  IF Z != 0 GOTO C2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[A2]  X2 <- X2 - 1
      X3 <- X3 + 1
      Z <- Z + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[C2]  Z <- Z - 1
      X2 <- X2 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO B2
