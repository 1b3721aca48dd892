L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      GOTO L4
L2    N2 <- N2 + 1
      P1 <- ^P1
      GOTO L1
L3    N3 <- N3 + 1
      P1 <- ^P1
      GOTO L1
L4    IF N2 != 0 GOTO L5
L6    IF N3 != 0 GOTO L6
      GOTO L8
L5    IF N3 != 0 GOTO L7
      GOTO L5
L7    N2 <- N2 - 1
      N3 <- N3 - 1
      GOTO L4
L8    SKIP
