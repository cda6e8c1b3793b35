{-# LANGUAGE BangPatterns #-}
{-# OPTIONS_GHC -Wall #-}
module Main (main) where

data Pair = Pair {-# UNPACK #-} !Int !Int deriving Show

{-# INLINE foldl' #-}
foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl' f = go
  where go !acc []       = acc
        go !acc (x : xs) = let !next = f acc x in go next xs

main :: IO ()
main = do
  let step (Pair s n) x = Pair (s + x) (n + 1)
      limit = 1000
  print $! foldl' step (Pair 0 0) [1 .. limit]
-- expect: Pair 500500 1000
