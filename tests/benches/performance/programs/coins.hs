result :: Int -> Int
result n = ways coin 6 n

ways :: (Int -> Int) -> Int -> Int -> Int
ways worth kinds amount =
  if amount == 0 then 1
  else if amount < 0 || kinds == 0 then 0
  else ways worth (kinds - 1) amount + ways worth kinds (amount - worth kinds)

coin :: Int -> Int
coin k =
  if k == 1 then 1
  else if k == 2 then 5
  else if k == 3 then 10
  else if k == 4 then 25
  else if k == 5 then 50
  else 100
