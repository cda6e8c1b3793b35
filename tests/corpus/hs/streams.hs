data Stream a = a :> Stream a
infixr 5 :>

smap f (x :> xs) = f x :> smap f xs
szip f (x :> xs) (y :> ys) = f x y :> szip f xs ys
stake 0 _ = []
stake n (x :> xs) = x : stake (n - 1) xs
interleave (x :> xs) ys = x :> interleave ys xs

nats = 0 :> smap succ nats
facts = 1 :> szip (*) facts (smap (+ 1) nats)
ruler = let zeros = 0 :> zeros in interleave zeros (smap (1 +) ruler)
thue = 0 : rest where rest = 1 : concatMap (\b -> [b, 1 - b]) rest

main = print (stake 8 facts, stake 16 ruler, take 16 thue)
-- expect: ([1,1,2,6,24,120,720,5040],[0,1,0,2,0,1,0,3,0,1,0,2,0,1,0,4],[0,1,1,0,1,0,0,1,1,0,0,1,0,1,1,0])
