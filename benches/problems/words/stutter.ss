L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      GOTO L4
L2    P2 <- P2.a
      P2 <- P2.a
      P1 <- ^P1
      GOTO L1
L3    P2 <- P2.b
      P2 <- P2.b
      P1 <- ^P1
      GOTO L1
L4    SKIP
