-- Polymorphic recursion: no finite set of instances covers these calls.
data Perfect a = One a | Twice (Perfect (a, a)) deriving (Show, Eq)

build :: Int -> a -> Perfect a
build 0 x = One x
build n x = Twice (build (n - 1) (x, x))

total :: (a -> Int) -> Perfect a -> Int
total f (One x) = f x
total f (Twice p) = total (\(a, b) -> f a + f b) p

wrap :: (Show a, Num b, Eq b) => b -> a -> String
wrap 0 x = show x
wrap n x = wrap (n - 1) [x]

main = print (total id (build 6 3), build 2 'x', build 7 () == build 7 (), length (wrap 80 True))
-- expect: (192,Twice (Twice (One (('x','x'),('x','x')))),True,164)
