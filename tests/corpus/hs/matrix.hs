type Matrix = [[Integer]]

transpose ([] : _) = []
transpose rows = map head rows : transpose (map tail rows)

times :: Matrix -> Matrix -> Matrix
times a b = [[sum (zipWith (*) r c) | c <- transpose b] | r <- a]

power m 1 = m
power m n = let half = power m (n `div` 2); square = times half half in
  if even n
  then square
  else times m square

determinant [[x]] = x
determinant (r : rs) = sum [(-1) ^ j * x * determinant (map (without j) rs) | (j, x) <- zip [0 ..] r]
  where without j xs = take j xs ++ drop (j + 1) xs

main = print (power [[1, 1], [1, 0]] 100, determinant [[2, 0, 1], [1, 3, 2], [1, 1, 4]])
-- expect: ([[573147844013817084101,354224848179261915075],[354224848179261915075,218922995834555169026]],18)
