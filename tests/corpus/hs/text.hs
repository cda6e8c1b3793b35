upper c | 'a' <= c && c <= 'z' = toEnum (fromEnum c - 32)
        | otherwise = c

rle :: String -> [(Char, Int)]
rle "" = []
rle s@(c:_) = case span (== c) s of (same, rest) -> (c, length same) : rle rest

greet "hello" = "world"
greet ('h':_) = "h?"
greet _ = "long \
          \gap\t\1234\&5\SOH\SO\&H\DEL\\"

main = print (unwords (map (\(c:cs) -> upper c : cs) (words " to  be\nor not ")), rle "aaabcc",
              map greet ["hello", "hi", ""], show (greet "x"), showsPrec 11 (-5) "", show 'é')
-- expect: ("To Be Or Not",[('a',3),('b',1),('c',2)],["world","h?","long gap\t\1234\&5\SOH\SO\&H\DEL\\"],"\"long gap\\t\\1234\\&5\\SOH\\SO\\&H\\DEL\\\\\"","(-5)","'\\233'")
