      Y <- Y + 1
[A]   IF X1 != 0 GOTO B
      IF X2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X1 <- X1 - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO D
[C]   X2 <- X2 - 1
[D]   IF Y != 0 GOTO A2
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[A2]  Y <- Y - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
