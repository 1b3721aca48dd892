[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      Y <- Y + 1
[C]   IF Z1 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[D]   Z1 <- Z1 - 1
      Z2 <- Z2 + 1
      Y <- Y + 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[A2]  Z2 <- Z2 + 1
[B2]  Z2 <- Z2 - 1
      Z1 <- Z1 + 1
      IF Z2 != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
