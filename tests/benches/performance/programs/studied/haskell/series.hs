-- Power series as streams, modulo a prime. Those of Catalan and Motzkin are defined by themselves.

size :: Int
size = 100

modulus :: Int
modulus = 1000003

plus, times :: [Int] -> [Int] -> [Int]
plus = zipWith (\a b -> (a + b) `mod` modulus)
times (a : as) bs@(b : bt) = a * b `mod` modulus : plus (scale a bt) (times as bs)

scale :: Int -> [Int] -> [Int]
scale k = map (\a -> k * a `mod` modulus)

catalan, motzkin :: [Int]
catalan = 1 : times catalan catalan
motzkin = 1 : plus motzkin (0 : times motzkin motzkin)

main :: IO ()
main = print (sum (take size (times catalan motzkin)))
