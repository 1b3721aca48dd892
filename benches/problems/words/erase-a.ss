L1    IF P1 BEGINS a GOTO L3
      IF P1 BEGINS b GOTO L2
      GOTO L4
L2    P2 <- P2.b
L3    P1 <- ^P1
      GOTO L1
L4    SKIP
