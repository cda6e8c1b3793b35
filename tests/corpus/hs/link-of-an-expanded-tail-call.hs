-- Machine code expands a call that ends in a tail call, and must leave its record whole when the stack grows.
-- expect: 1
data T = A String | B String T | C T T | D Int | A4 T T | A5 T T T | A6 String T
data U = A7 Int | A8 (U -> U)
f x (A y) = maybe undefined id (lookup y x)
f x (B y z) = A8 (\u -> f ((y, u) : x) z)
f x (C v w) = let { A8 a = f x v } in a (f x w)
f _ (D x6) = A7 x6
f x (A4 w z) = A7 (g (f x w) + g (f x z))
f x (A5 x7 x8 x9) = f x (if g (f x x7) == 0 then x8 else x9)
f x (A6 v z) = u where { u = f ((v, u) : x) z }
g (A7 x6) = x6
main = (print . (g . f [])) $ C (A6 "t" $ (B "n" $ A5 (A "n") (D 0) (A4 (A "n") (C (A "t") (A4 (A "n") (D (-1))))))) (D 1)
