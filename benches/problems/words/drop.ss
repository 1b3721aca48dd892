L1    IF N1 != 0 GOTO L2
      GOTO L3
L2    P1 <- ^P1
      N1 <- N1 - 1
      GOTO L1
L3    SKIP
