      Y <- X1
[A]   Z1 <- X1 mod Y
      Z2 <- X2 mod Y
      IF Z1 != 0 GOTO B
      IF Z2 = 0 GOTO E
[B]   Y <- Y - 1
      GOTO A
