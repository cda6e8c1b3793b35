data Code = Leaf Int Char | Branch Int Code Code

weight (Leaf w _) = w
weight (Branch w _ _) = w

counts [] = []
counts (c:cs) = (c, 1 + length (filter (== c) cs)) : counts (filter (/= c) cs)

enqueue t ts = lighter ++ t : heavier where (lighter, heavier) = span ((< weight t) . weight) ts

build = head . until ((== 1) . length) step . foldr (enqueue . uncurry (flip Leaf)) [] . counts
  where step (a:b:rest) = enqueue (Branch (weight a + weight b) a b) rest

table (Leaf _ c) = [(c, "")]
table (Branch _ l r) = [(c, bit : bits) | (bit, t) <- zip "01" [l, r], (c, bits) <- table t]

main = print (table (build "abracadabra"))
-- expect: [('a',"0"),('r',"10"),('c',"1100"),('d',"1101"),('b',"111")]
