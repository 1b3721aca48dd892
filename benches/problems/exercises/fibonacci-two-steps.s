      Z1 <- Z1 + 1
[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
[C]   Z1 <- Z1 - 1
      Y <- Y + 1
      Z2 <- Z2 + 1
      IF Z1 != 0 GOTO C
[D]   Y <- Y - 1
      Z2 <- Z2 + 1
      Z3 <- Z3 + 1
      IF Y != 0 GOTO D
[A2]  Z2 <- Z2 - 1
      Z1 <- Z1 + 1
      IF Z2 != 0 GOTO A2
[B2]  Z3 <- Z3 - 1
      Y <- Y + 1
      IF Z3 != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
