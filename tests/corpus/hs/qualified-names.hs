-- expect: 15
module Main (main) where
length :: [a] -> Int
length [] = 10
length (_:t) = 1 + Main.length t
main = print (Main.length "ab" + Prelude.length "abc")
