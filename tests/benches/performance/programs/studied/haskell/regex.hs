-- Regular expressions are compiled to closures that backtrack through continuations.

size :: Int
size = 100

data Regex = Epsilon | Symbol Char | Anything | Or Regex Regex | Then Regex Regex | Star Regex

type Matcher = (String -> Bool) -> String -> Bool

compile :: Regex -> Matcher
compile Epsilon = id
compile (Symbol c) = one (== c)
compile Anything = one (const True)
compile (Or a b) = \next input -> left next input || right next input
  where
    left = compile a
    right = compile b
compile (Then a b) = compile a . compile b
compile (Star a) = \next -> let loop input = body loop input || next input in loop
  where
    body = compile a

one :: (Char -> Bool) -> Matcher
one _ _ [] = False
one wanted next (c : rest) = wanted c && next rest

word :: String -> Regex
word = foldr (Then . Symbol) Epsilon

patterns :: [Regex]
patterns =
  [ foldr1 Then [Star Anything, word "ab", Star Anything, word "cab", Star Anything, word "ba"],
    Star (foldr1 Or (map word ["a", "b", "ab", "bc", "ca", "cc", "cb"])),
    foldr1 Then [Star Anything, Symbol 'c', Star (Or (word "a") (word "b")), word "cc", Star Anything]
  ]

spell :: Int -> String
spell n = take 24 ["abc" !! (x `div` 7 `mod` 3) | x <- iterate (\x -> x * 16807 `mod` 2147483647) n]

main :: IO ()
main = print (foldl tally (0, 0) (map spell [1 .. size]))
  where
    matchers = [compile regex null | regex <- patterns]
    tally :: (Int, Int) -> String -> (Int, Int)
    tally (some, total) input = case length (filter ($ input) matchers) of
      0 -> (some, total)
      n -> (some + 1, total + n)
