inputs 2
alphabet 2
halts iff len(x1) >= len(x2)
