result :: Int -> Int
result n = curves midpoint n + curves trapezium n + curves simpson n

curves :: ((Int -> Int) -> Int -> Int -> Int) -> Int -> Int
curves rule n = integrate rule witch n + integrate rule parabola n + integrate rule growth n

integrate :: ((Int -> Int) -> Int -> Int -> Int) -> (Int -> Int) -> Int -> Int
integrate rule f n = panels rule f 0 n 0 `div` n

panels :: ((Int -> Int) -> Int -> Int -> Int) -> (Int -> Int) -> Int -> Int -> Int -> Int
panels rule f i n total =
  if i == n then total
  else panels rule f (i + 1) n (total + rule f (i * one `div` n) ((i + 1) * one `div` n))

midpoint, trapezium, simpson :: (Int -> Int) -> Int -> Int -> Int
midpoint f a b = f ((a + b) `div` 2)
trapezium f a b = (f a + f b) `div` 2
simpson f a b = (f a + 4 * f ((a + b) `div` 2) + f b) `div` 6

one :: Int
one = 1000000000

times :: Int -> Int -> Int
times x y = x * y `div` one

witch, parabola, growth :: Int -> Int
witch x = 4 * one * one `div` (one + times x x)
parabola x = times x (one - x)
growth x = taylor x 1

taylor :: Int -> Int -> Int
taylor x k = if k > 6 then one else one + times x (taylor x (k + 1)) `div` k
