inputs 1
halts iff 0 = 1
