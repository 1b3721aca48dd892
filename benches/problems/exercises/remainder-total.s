      IF X2 != 0 GOTO A
[D]   IF X1 != 0 GOTO A2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A2]  X1 <- X1 - 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[A]   IF X1 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X1 <- X1 - 1
      Y <- Y + 1
      X2 <- X2 - 1
      IF X2 != 0 GOTO A
[C]   X2 <- X2 + 1
      Y <- Y - 1
      IF Y != 0 GOTO C
      IF X1 != 0 GOTO B
