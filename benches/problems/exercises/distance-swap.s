[A]   IF X2 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[B]   IF X1 != 0 GOTO C
[A2]  X2 <- X2 - 1
      X1 <- X1 + 1
      IF X2 != 0 GOTO A2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[C]   X1 <- X1 - 1
      X2 <- X2 - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[D]   IF X1 != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B2]  X1 <- X1 - 1
      Y <- Y + 1
      IF X1 != 0 GOTO B2
