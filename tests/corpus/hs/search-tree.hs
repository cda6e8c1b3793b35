data Tree a = Leaf | Node (Tree a) a (Tree a)
              deriving Show

insert :: Ord a => a -> Tree a -> Tree a
insert x Leaf = Node Leaf x Leaf
insert x t@(Node l y r) = case compare x y of
	LT -> Node (insert x l) y r
	EQ -> t
	GT -> Node l y (insert x r)

flatten t = go t []
	where go Leaf = id
	      go (Node l x r) = go l . (x :) . go r

main = print (foldr insert Leaf [2, -1, 3], flatten (foldr insert Leaf "mississippi"))
-- expect: (Node (Node Leaf (-1) (Node Leaf 2 Leaf)) 3 Leaf,"imps")
