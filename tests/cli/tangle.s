# At its usual spacing, the graph layout puts two bends of one edge on the same point.
[L0] IF X != 0 GOTO L21
[L1] IF X != 0 GOTO L8
[L2] IF X != 0 GOTO L10
[L3] IF X != 0 GOTO L13
[L4] Y <- X - Y
[L5] IF X != 0 GOTO L13
[L6] GOTO L21
[L7] Y <- X - Y
[L8] IF X != 0 GOTO L12
[L9] IF X != 0 GOTO L7
[L10] GOTO L6
[L11] GOTO L9
[L12] Y <- X - Y
[L13] IF X != 0 GOTO L0
[L14] IF X != 0 GOTO L7
[L15] GOTO L19
[L16] GOTO L22
[L17] IF X != 0 GOTO L23
[L18] Y <- Y + 1
[L19] IF X != 0 GOTO L5
[L20] Y <- X - Y
[L21] IF X != 0 GOTO L13
[L22] IF X != 0 GOTO L1
[L23] IF X != 0 GOTO L13
[L24] GOTO L0
