-- expect: (0,0,0,18446744073709551616,True)
{-# LANGUAGE GADTs #-}
-- The extension gives `open` and `through` one type each, and leaves `closed` polymorphic.
f y = (open (1 :: Int), open 1, through 1, closed 1, ev 2 && closed (1 :: Int) == 0)
  where open x = if y then x * 2 ^ 64 else x
        through x = open x
        closed x = x * 2 ^ 64
        ev n = if n == 0 then y else od (n - 1)
        od n = n /= 0 && ev (n - 1)
main = print (f True)
