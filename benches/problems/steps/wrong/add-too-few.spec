inputs 2
steps <= 9 * x1 + 9 * x2 + 6 - x1 / 3
