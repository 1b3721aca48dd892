# Addition, by primitive recursion on the second argument.
add(x, 0) = x
add(x, y + 1) = s(add(x, y))
