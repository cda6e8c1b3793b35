result :: Int -> Int
result n = place n n 0

place :: Int -> Int -> Int -> Int
place n rows board = if rows == 0 then 1 else columns n rows board n

columns :: Int -> Int -> Int -> Int -> Int
columns n rows board c =
  if c == 0 then 0
  else (if safe c 1 board then place n (rows - 1) (board * 16 + c) else 0)
    + columns n rows board (c - 1)

safe :: Int -> Int -> Int -> Bool
safe c d board = board == 0 || apart c d (board `mod` 16) && safe c (d + 1) (board `div` 16)

apart :: Int -> Int -> Int -> Bool
apart c d q = q /= c && q /= c + d && q /= c - d
