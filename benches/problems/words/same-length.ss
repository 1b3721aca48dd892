L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L2
      IF P2 BEGINS a GOTO L4
      IF P2 BEGINS b GOTO L4
      N1 <- N1 + 1
      GOTO L4
L2    IF P2 BEGINS a GOTO L3
      IF P2 BEGINS b GOTO L3
      GOTO L4
L3    P1 <- ^P1
      P2 <- ^P2
      GOTO L1
L4    SKIP
