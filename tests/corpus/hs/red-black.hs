data Colour = R | B deriving (Eq, Show)
data Set a = E | T !Colour !(Set a) a !(Set a) deriving Show

insert :: (Ord a) => a -> Set a -> Set a
insert x s = T B a y b
  where T _ a y b = ins s
        ins E = T R E x E
        ins s@(T c l y r) | x < y = balance c (ins l) y r
                          | x > y = balance c l y (ins r)
                          | True  = s

balance B (T R (T R a x b) y c) z d = T R (T B a x b) y (T B c z d)
balance B (T R a x (T R b y c)) z d = T R (T B a x b) y (T B c z d)
balance B a x (T R (T R b y c) z d) = T R (T B a x b) y (T B c z d)
balance B a x (T R b y (T R c z d)) = T R (T B a x b) y (T B c z d)
balance c l x r = T c l x r

height E = 0
height (T _ l _ r) = 1 + max (height l) (height r)

main = print (height (foldr insert E [1 .. 100]), foldl (flip insert) E "abc")
-- expect: (9,T B (T B E 'a' E) 'b' (T B E 'c' E))
