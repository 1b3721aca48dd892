# Symbols leave the front of P1 and join the back of P2, which keeps their order.
#   scheck verify reverse.ss --spec reverse --inputs P1 --output P2 --alphabet ab
L1  IF P1 BEGINS a GOTO L2
    IF P1 BEGINS b GOTO L3
    GOTO L5
L2  P2 <- P2.a
    GOTO L4
L3  P2 <- P2.b
L4  P1 <- ^P1
    GOTO L1
L5  SKIP
