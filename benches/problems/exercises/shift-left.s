[A]   IF X2 != 0 GOTO B
[C]   IF X1 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[D]   X1 <- X1 - 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[B]   X2 <- X2 - 1
[A2]  IF X1 != 0 GOTO B2
[C2]  IF Z != 0 GOTO D2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[B2]  X1 <- X1 - 1
      Z <- Z + 1
      Z <- Z + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[D2]  Z <- Z - 1
      X1 <- X1 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C2
