-- expect: (2,Right 1,Right 1,(1,2),3,3,[Just 1],[0])
data Rose f a = Rose a (f (Rose f a))
data Compose f g a = Compose (f (g a))
type P = Either String
data Wrap f = Wrap { un :: f Int }
size :: Rose [] a -> Int
size (Rose _ ks) = 1 + sum (map size ks)
e :: P Int
e = Right 1
same :: f a -> f a
same x = x
get (Compose x) = x
main = print (size (Rose 1 [Rose 2 []]), e, un (Wrap e), same (1,2), un (Wrap (+1)) 2, same (+1) 2, get (Compose [Just 1]), un (Wrap [2^64]))
