perms [] = [[]]
perms xs = [y : zs | (y, ys) <- picks xs, zs <- perms ys]
  where picks [] = []
        picks (x:xs) = (x, xs) : [(y, x : ys) | (y, ys) <- picks xs]

subsets = foldr (\x r -> r ++ map (x :) r) [[]] :: [Int] -> [[Int]]

pascal = iterate (\row -> zipWith (+) (0 : row) (row ++ [0])) [1]

main = print (perms "abc", subsets [1, 2, 3], pascal !! 6)
-- expect: (["abc","acb","bac","bca","cab","cba"],[[],[3],[2],[2,3],[1],[1,3],[1,2],[1,2,3]],[1,6,15,20,15,6,1])
