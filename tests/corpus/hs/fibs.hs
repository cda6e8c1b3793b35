-- The lazy Fibonacci list, which takes linear time only if it is shared.
fibs :: [Integer]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

main = print (fibs !! 200)
-- expect: 280571172992510140037611932413038677189525
