      X1 <- X1 + 1
[A]   X1 <- X1 - 1
      X2 <- X2 + 1
      IF X1 != 0 GOTO A
[B]   X2 <- X2 - 1
      X3 <- X3 + 1
      IF X2 != 0 GOTO B
[C]   X3 <- X3 - 1
      Y <- Y + 1
      IF X3 != 0 GOTO C
      Y <- Y - 1
