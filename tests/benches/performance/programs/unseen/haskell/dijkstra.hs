-- Dijkstra's shortest paths in a sparse graph, with a leftist heap and a binary trie of visited nodes.

size :: Int
size = 200

data Heap a = Empty | Node Int a (Heap a) (Heap a)

rank :: Heap a -> Int
rank Empty = 0
rank (Node r _ _ _) = r

node :: a -> Heap a -> Heap a -> Heap a
node x a b
  | rank a >= rank b = Node (rank b + 1) x a b
  | otherwise = Node (rank a + 1) x b a

merge :: Ord a => Heap a -> Heap a -> Heap a
merge Empty h = h
merge h Empty = h
merge g@(Node _ x a b) h@(Node _ y c d)
  | x <= y = node x a (merge b h)
  | otherwise = node y c (merge g d)

push :: Ord a => a -> Heap a -> Heap a
push x = merge (Node 1 x Empty Empty)

-- A set of positive numbers, indexed by their bits from the lowest.
data Set = Tip | Fork Bool Set Set

member :: Int -> Set -> Bool
member _ Tip = False
member k (Fork here left right)
  | k == 1 = here
  | even k = member (k `div` 2) left
  | otherwise = member (k `div` 2) right

add :: Int -> Set -> Set
add k Tip = add k (Fork False Tip Tip)
add k (Fork here left right)
  | k == 1 = Fork True left right
  | even k = Fork here (add (k `div` 2) left) right
  | otherwise = Fork here left (add (k `div` 2) right)

-- The edges that leave a node, each as its weight and its target.
type Graph = Int -> [(Int, Int)]

network :: Int -> Graph
network n v = [((v * a + b) `mod` 97 + 1, (v * a + b) `mod` n + 1) | (a, b) <- [(1, 0), (3, 5), (7, 11), (31, 2)]]

-- The distances of the reachable nodes, nearest first.
distances :: Graph -> Int -> [Int]
distances edges source = visit Tip (push (0, source) Empty)
  where
    visit _ Empty = []
    visit seen (Node _ (d, v) a b)
      | member v seen = visit seen rest
      | otherwise = d : visit (add v seen) (foldr push rest [(d + w, u) | (w, u) <- edges v])
      where
        rest = merge a b

main :: IO ()
main = print (length found, last found, sum found)
  where
    found = distances (network size) 1
