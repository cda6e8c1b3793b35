-- Search trees: a red-black map counts how often each of some pseudo-random keys occurs.

size :: Int
size = 1000

data Colour = Red | Black

data Map k v = Leaf | Node Colour (Map k v) k v (Map k v)

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith combine key new = blacken . go
  where
    go Leaf = Node Red Leaf key new Leaf
    go (Node colour left k v right) = case compare key k of
      LT -> balance colour (go left) k v right
      EQ -> Node colour left k (combine new v) right
      GT -> balance colour left k v (go right)
    blacken (Node _ left k v right) = Node Black left k v right

balance :: Colour -> Map k v -> k -> v -> Map k v -> Map k v
balance colour left key value right = case (colour, left, right) of
  (Black, Node Red (Node Red a i u b) j v c, d) -> rotated a i u b j v c key value d
  (Black, Node Red a i u (Node Red b j v c), d) -> rotated a i u b j v c key value d
  (Black, a, Node Red (Node Red b j v c) k w d) -> rotated a key value b j v c k w d
  (Black, a, Node Red b j v (Node Red c k w d)) -> rotated a key value b j v c k w d
  _ -> Node colour left key value right
  where
    rotated a i u b j v c k w d = Node Red (Node Black a i u b) j v (Node Black c k w d)

find :: Ord k => k -> Map k v -> Maybe v
find _ Leaf = Nothing
find key (Node _ left k v right) = case compare key k of
  LT -> find key left
  EQ -> Just v
  GT -> find key right

toList :: Map k v -> [(k, v)]
toList tree = go tree []
  where
    go Leaf rest = rest
    go (Node _ left k v right) rest = go left ((k, v) : go right rest)

keys :: Int -> [Int]
keys seed = map (`mod` 20011) (take size (iterate (\x -> x * 48271 `mod` 2147483647) seed))

main :: IO ()
main = print (checksum, hits)
  where
    counts :: Map Int Int
    counts = foldl (\tree key -> insertWith (+) key 1 tree) Leaf (keys 1)
    checksum = foldl (\total (k, v) -> (total * 31 + k * v) `mod` 1000000007) 0 (toList counts)
    hits = sum [maybe 0 id (find key counts) | key <- keys 2]
