result :: Integer -> Integer
result n = place n n 0

place :: Integer -> Integer -> Integer -> Integer
place n rows board = if rows == 0 then 1 else columns n rows board n

columns :: Integer -> Integer -> Integer -> Integer -> Integer
columns n rows board c =
  if c == 0 then 0
  else (if safe c 1 board then place n (rows - 1) (board * 16 + c) else 0)
    + columns n rows board (c - 1)

safe :: Integer -> Integer -> Integer -> Bool
safe c d board = board == 0 || apart c d (board `mod` 16) && safe c (d + 1) (board `div` 16)

apart :: Integer -> Integer -> Integer -> Bool
apart c d q = q /= c && q /= c + d && q /= c - d
