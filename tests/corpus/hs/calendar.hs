data Day = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  deriving (Eq, Ord, Show, Enum, Bounded)

next d | d == maxBound = minBound
       | otherwise = succ d

leap y = y `mod` 4 == 0 && (y `mod` 100 /= 0 || y `mod` 400 == 0)

newYear :: Int -> Day
newYear y = toEnum (sum [if leap k then 366 else 365 | k <- [1900 .. y - 1]] `rem` 7)

main = print (newYear 2000, next Sun, [Fri ..], [Mon, Wed ..], [Sun, Fri .. Tue], [10, 7 .. 0], ['a' .. 'e'])
-- expect: (Sat,Mon,[Fri,Sat,Sun],[Mon,Wed,Fri,Sun],[Sun,Fri,Wed],[10,7,4,1],"abcde")
