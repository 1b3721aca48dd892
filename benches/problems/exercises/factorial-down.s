      Y <- 1
[A]   IF X = 0 GOTO E
      Y <- Y * X
      X <- X - 1
      GOTO A
