result :: Int -> Int
result n = rows n 0 0

one :: Int
one = 65536

rows :: Int -> Int -> Int -> Int
rows n j total = if j == n then total else rows n (j + 1) (columns n 0 j total)

columns :: Int -> Int -> Int -> Int -> Int
columns n i j total =
  if i == n then total
  else columns n (i + 1) j (total + escape (3 * one * i `div` n - 2 * one) (2 * one * j `div` n - one) 0 0 0)

escape :: Int -> Int -> Int -> Int -> Int -> Int
escape a b x y k =
  if k == 200 || times x x + times y y > 4 * one then k
  else escape a b (times x x - times y y + a) (2 * times x y + b) (k + 1)

times :: Int -> Int -> Int
times x y = x * y `div` one
