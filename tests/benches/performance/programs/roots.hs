type Step = Int -> Int -> Int

result :: Int -> Int
result n = roots n 0

roots :: Int -> Int -> Int
roots n total =
  if n == 0 then total else roots (n - 1) (total + newton squareStep n + newton cubeStep n)

newton :: Step -> Int -> Int
newton step n = descend step n n (step n n)

descend :: Step -> Int -> Int -> Int -> Int
descend step n x next = if next >= x then x else descend step n next (step n next)

squareStep, cubeStep :: Step
squareStep n x = (x + n `div` x) `div` 2
cubeStep n x = (2 * x + n `div` (x * x)) `div` 3
