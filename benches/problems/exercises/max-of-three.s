      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO B
[A]   X1 <- X1 - 1
      X2 <- X2 - 1
      X3 <- X3 - 1
      Y <- Y + 1
[B]   IF X1 != 0 GOTO A
      IF X2 != 0 GOTO A
      IF X3 != 0 GOTO A
