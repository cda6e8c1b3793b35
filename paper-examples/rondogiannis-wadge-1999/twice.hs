-- Rondogiannis and Wadge 1999, §12: the same program, which the generalised translation takes.
-- expect: 24
result = g 8
g x = twice (add x) x
twice f y = f (f y)
add a b = a + b
