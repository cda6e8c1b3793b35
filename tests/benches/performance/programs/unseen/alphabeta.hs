result :: Int -> Int
result n = search 1 n (-10000) 10000

search :: Int -> Int -> Int -> Int -> Int
search position depth alpha beta =
  if depth == 0 then score position else moves position 1 depth alpha beta

moves :: Int -> Int -> Int -> Int -> Int -> Int
moves position m depth alpha beta =
  if m > 4 || alpha >= beta then alpha
  else moves position (m + 1) depth
             (larger alpha (-search (play position m) (depth - 1) (-beta) (-alpha))) beta

play :: Int -> Int -> Int
play position m = (position * 48271 + m * m * 1000003) `mod` 2147483647

score :: Int -> Int
score position = position `mod` 2001 - 1000

larger :: Int -> Int -> Int
larger a b = if a > b then a else b
