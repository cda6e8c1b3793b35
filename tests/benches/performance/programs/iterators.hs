type Step = Int -> Int

type Iterator = Step -> Int -> Int

result :: Int -> Int
result n = tree twice thrice scramble shift n 1

tree :: Iterator -> Iterator -> Step -> Step -> Int -> Int -> Int
tree s t f g depth x =
  if depth == 0 then s f (t g x)
  else tree t s f g (depth - 1) x + tree s t g f (depth - 1) (x + depth)

twice, thrice :: Iterator
twice f x = f (f x)
thrice f x = f (f (f x))

scramble, shift :: Step
scramble x = (x * 75 + 74) `mod` 65537
shift x = x + 12345
