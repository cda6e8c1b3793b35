edges = [(1,2),(1,3),(2,4),(3,4),(4,5),(6,1),(5,2)]

successors v = [w | (u, w) <- edges, u == v]

dfs seen [] = reverse seen
dfs seen (v:vs) | v `elem` seen = dfs seen vs
                | otherwise     = dfs (v:seen) (successors v ++ vs)

-- The queue is its own output.
bfs start = queue
  where queue = start : visit 1 [start] queue
        visit 0 _ _ = []
        visit n seen (v:vs) = let new = filter (`notElem` seen) (successors v)
                              in new ++ visit (n - 1 + length new) (new ++ seen) vs

main = print (dfs [] [6], bfs 6)
-- expect: ([6,1,2,4,5,3],[6,1,2,3,4,5])
