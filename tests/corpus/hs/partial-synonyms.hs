-- expect: ([('a',"b")],[("a",[1])],(1,1))
type Name = String
type Env a = [(Name, a)]
type Parser a = String -> [(a, String)]
type L = []
type F = (->) Int
item :: Parser Char
item [] = []
item (c:cs) = [(c,cs)]
e :: Env (L Int)
e = [("a",[1])]
g :: F ((,) Int Int)
g x = (x,x)
main = print (item "ab", e, g 1)
