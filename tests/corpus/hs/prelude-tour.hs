xs = [3, 1, 4, 1, 5, 9, 2, 6] :: [Int]

main = print
  ( (scanl1 (+) xs, scanr (-) 0 xs, scanr1 max xs, foldr1 (-) xs, foldl1 (-) xs)
  , (break (> 4) xs, dropWhile odd xs, init xs, null xs, replicate 2 (), take 5 (cycle "ab"))
  , (unzip (zip xs "ab"), unzip3 (zipWith3 (,,) xs "ab" [LT ..]), or [], curry snd 1 2)
  , (either length negate (Left "abc"), compare "ab" "abc", max (Just 1) Nothing, 1 `asTypeOf` head xs)
  , (show [Just (-1)], shows 1 "!", showParen True (showString "x" . showChar 'y') "", show "")
  , (minBound :: (Bool, Char), fromIntegral (length xs) * 2 ^ 70, [maxBound - 1 :: Int ..])
  )
-- expect: (([3,4,8,9,14,23,25,31],[-3,6,-5,9,-8,13,-4,6,0],[9,9,9,9,9,9,6,6],-3,-25),(([3,1,4,1],[5,9,2,6]),[4,1,5,9,2,6],[3,1,4,1,5,9,2],False,[(),()],"ababa"),(([3,1],"ab"),([3,1],"ab",[LT,EQ]),False,2),(3,LT,Just 1,1),("[Just (-1)]","1!","(xy)","\"\""),((False,'\NUL'),9444732965739290427392,[9223372036854775806,9223372036854775807]))
