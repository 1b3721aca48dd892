# 0, on every input.
computes 0
