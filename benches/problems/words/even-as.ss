      GOTO L2
L1    P1 <- ^P1
L2    IF P1 BEGINS b GOTO L1
      IF P1 BEGINS a GOTO L3
      N1 <- N1 + 1
      GOTO L4
L3    P1 <- ^P1
      IF P1 BEGINS b GOTO L3
      IF P1 BEGINS a GOTO L1
L4    SKIP
