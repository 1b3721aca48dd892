[A]   IF X1 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A3
[B]   X1 <- X1 - 1
[C]   IF X2 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[D]   X2 <- X2 - 1
      Z1 <- Z1 + 1
      Z2 <- Z2 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[A2]  IF Z2 != 0 GOTO B2
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[B2]  Z2 <- Z2 - 1
      X2 <- X2 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A2
[A3]  IF Z1 != 0 GOTO B3
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B3]  Z1 <- Z1 - 1
[C3]  IF X3 != 0 GOTO D3
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A4
[D3]  X3 <- X3 - 1
      Y <- Y + 1
      Z2 <- Z2 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C3
[A4]  IF Z2 != 0 GOTO B4
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A3
[B4]  Z2 <- Z2 - 1
      X3 <- X3 + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A4
