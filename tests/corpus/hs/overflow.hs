factorial n = product [1 .. n]

hash :: String -> Int
hash = foldl (\h c -> h * 1000003 + fromEnum c) 0x811C9DC5

main = print ( factorial 25 :: Int, factorial 25, hash "wrap around", maxBound + (1 :: Int)
             , fromInteger (2 ^ 64 + 5) :: Int, abs minBound == (minBound :: Int) )
-- expect: (7034535277573963776,15511210043330985984000000,2863284457326001314,-9223372036854775808,5,True)
