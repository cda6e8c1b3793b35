import Prelude hiding (map, foldr, sum, reverse, Maybe (..))

data List a = Nil | Cons a (List a) deriving Show
data Maybe a = Nothing | Just a deriving Show

map f l = case l of
            Nil -> Nil
            Cons x xs -> Cons (f x) (map f xs)
foldr f z Nil = z
foldr f z (Cons x xs) = f x (foldr f z xs)
sum = foldr (+) 0
reverse l = foldr (\x k -> k . Cons x) id l Nil
upto a b = if a > b then Nil else Cons a (upto (a + 1) b)
first Nil = Nothing
first (Cons x _) = Just x

main = print (sum (map (\x -> x * x) (upto 1 10)), reverse (upto 1 3), first (upto 4 5), lookup 1 [(1, 2)])
-- expect: (385,Cons 3 (Cons 2 (Cons 1 Nil)),Just 4,Just 2)
