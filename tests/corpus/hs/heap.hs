data Heap a = Empty | Heap a [Heap a]

meld Empty h = h
meld h Empty = h
meld a@(Heap x as) b@(Heap y bs)
  | x <= y = Heap x (b : as)
  | otherwise = Heap y (a : bs)

pairs (a:b:hs) = meld a b `meld` pairs hs
pairs [h] = h
pairs [] = Empty

unfold f s = case f s of Nothing -> []
                         Just (x, s') -> x : unfold f s'

heapsort xs = unfold pop (foldr (meld . flip Heap []) Empty xs)
  where pop Empty = Nothing
        pop (Heap x hs) = Just (x, pairs hs)

main = print (heapsort [Right 'b', Left (2, False), Right 'a', Left (2, True), Left (-1, True)])
-- expect: [Left (-1,True),Left (2,False),Left (2,True),Right 'a',Right 'b']
