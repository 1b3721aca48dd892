L1    IF P1 BEGINS b GOTO L2
      P1 <- ^P1
      N1 <- N1 + 1
      GOTO L1
L2    SKIP
