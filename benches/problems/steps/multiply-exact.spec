inputs 2
steps = 9 * x1 * x2 + 14 * x2 + 6
