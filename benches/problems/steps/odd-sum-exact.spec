inputs 1
steps = 9 * x1 * x1 + 7 * x1 + 3
