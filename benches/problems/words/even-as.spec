inputs P1
output N1
alphabet ab
computes if count(x1, "a") mod 2 = 0 then 1 else 0
