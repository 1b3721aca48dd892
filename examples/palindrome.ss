# N1 = 1 if P1 reads the same backwards.
#   scheck verify palindrome.ss --spec palindrome --inputs P1 --output N1 --alphabet ab
    P4 <- P1
L1  P3 <- eps                   # Reverse P4 into P2, as reverse.ss does.
    IF P4 BEGINS a GOTO L2
    IF P4 BEGINS b GOTO L3
    GOTO L9
L2  P3 <- P3.a
    GOTO L4
L3  P3 <- P3.b
L4  P4 <- ^P4
L5  IF P2 BEGINS a GOTO L6
    IF P2 BEGINS b GOTO L7
    P2 <- P3
    GOTO L1
L6  P3 <- P3.a
    GOTO L8
L7  P3 <- P3.b
L8  P2 <- ^P2
    GOTO L5
L9  IF P1 BEGINS a GOTO L10     # Compare P1 and P2, which have the same length.
    IF P1 BEGINS b GOTO L11
    N1 <- N1 + 1
    GOTO L13
L10 IF P2 BEGINS a GOTO L12
    GOTO L13
L11 IF P2 BEGINS a GOTO L13
L12 P1 <- ^P1
    P2 <- ^P2
    GOTO L9
L13 SKIP
