L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      GOTO L5
L2    P2 <- P2.a
      P1 <- ^P1
      GOTO L1
L3    N1 <- N1 + 1
      P1 <- ^P1
      GOTO L1
L4    P2 <- P2.b
      N1 <- N1 - 1
L5    IF N1 != 0 GOTO L4
