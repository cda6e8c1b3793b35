result :: Int -> Int
result n = rounds n 0

rounds :: Int -> Int -> Int
rounds k total = if k == 0 then total else rounds (k - 1) (total + tarai (k + 40) (k + 20) k)

tarai :: Int -> Int -> Int -> Int
tarai x y z =
  if x <= y then y else tarai (tarai (x - 1) y z) (tarai (y - 1) z x) (tarai (z - 1) x y)
