# Partial subtraction, by minimisation: the least z with y + z = x. When x < y the search never ends.
add(x, 0) = x
add(x, y + 1) = s(add(x, y))

subtract(x, y) = min z (add(y, z) = x)
