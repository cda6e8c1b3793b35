-- Huffman codes, built with a skew heap, write texts as bits and read them back.

size :: Int
size = 2

data Heap a = Empty | Heap Int a (Heap a) (Heap a)

meld :: Heap a -> Heap a -> Heap a
meld Empty h = h
meld h Empty = h
meld g@(Heap p x a b) h@(Heap q y c d)
  | p <= q = Heap p x (meld b h) a
  | otherwise = Heap q y (meld d g) c

push :: Int -> a -> Heap a -> Heap a
push p x = meld (Heap p x Empty Empty)

pop :: Heap a -> Maybe (Int, a, Heap a)
pop Empty = Nothing
pop (Heap p x a b) = Just (p, x, meld a b)

data Tree = Tip Char | Fork Tree Tree

frequencies :: String -> [(Char, Int)]
frequencies [] = []
frequencies (c : cs) = (c, 1 + length (filter (== c) cs)) : frequencies (filter (/= c) cs)

build :: [(Char, Int)] -> Tree
build = combine . foldr (\(c, n) -> push n (Tip c)) Empty
  where
    combine heap = case pop heap of
      Just (p, x, rest) -> case pop rest of
        Nothing -> x
        Just (q, y, others) -> combine (push (p + q) (Fork x y) others)
      Nothing -> error "no symbols"

codes :: Tree -> [(Char, [Bool])]
codes (Tip c) = [(c, [])]
codes (Fork a b) = [(c, False : bits) | (c, bits) <- codes a] ++ [(c, True : bits) | (c, bits) <- codes b]

encode :: Tree -> String -> [Bool]
encode tree = concatMap (\c -> maybe [] id (lookup c table))
  where
    table = codes tree

decode :: Tree -> [Bool] -> String
decode tree = walk tree
  where
    walk (Tip c) bits = c : walk tree bits
    walk _ [] = []
    walk (Fork a b) (bit : bits) = walk (if bit then b else a) bits

text :: Int -> String
text seed = map letter (take 2000 (iterate (\x -> (x * 75 + 74) `mod` 65537) seed))
  where
    letter x = toEnum (fromEnum 'a' + (x `mod` 26) * (x `div` 26 `mod` 26) `div` 25)

cost :: String -> Int
cost message
  | decode tree bits == message = length bits
  | otherwise = error "garbled"
  where
    tree = build (frequencies message)
    bits = encode tree message

main :: IO ()
main = print (sum (map (cost . text) [1 .. size]))
