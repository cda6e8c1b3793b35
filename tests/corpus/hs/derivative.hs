infixl 6 :+:
infixl 7 :*:
infixr 8 `Pow`

data Expr = Lit Integer | X | Expr :+: Expr | Expr :*: Expr | Expr `Pow` Int | Neg Expr
  deriving (Eq, Show)

d (Lit _) = Lit 0
d X = Lit 1
d (a :+: b) = d a :+: d b
d (a :*: b) = a :*: d b :+: d a :*: b
d (a `Pow` n) = Lit (toInteger n) :*: a `Pow` (n - 1) :*: d a
d (Neg a) = Lit (-1) :*: d a

simplify (a :+: b) = case (simplify a, simplify b) of
  (Lit 0, y) -> y
  (x, Lit 0) -> x
  (x, y) -> x :+: y
simplify (a :*: b)
  | x == Lit 0 || y == Lit 0 = Lit 0
  | Lit 1 <- x = y
  | Lit 1 <- y = x
  | otherwise = x :*: y
  where { x = simplify a; y = simplify b }
simplify e = e

main = print (simplify (d (Lit 3 :*: X `Pow` 3 :+: Neg (X :*: X))))
-- expect: Lit 3 :*: (Lit 3 :*: X `Pow` 2) :+: Lit (-1) :*: (X :+: X)
