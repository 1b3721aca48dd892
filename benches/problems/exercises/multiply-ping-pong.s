[A]   IF X2 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X2 <- X2 - 1
[C]   IF X1 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[D]   X1 <- X1 - 1
      Z <- Z + 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[A2]  IF X2 != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B2]  X2 <- X2 - 1
[C2]  IF Z != 0 GOTO D2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[D2]  Z <- Z - 1
      X1 <- X1 + 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C2
