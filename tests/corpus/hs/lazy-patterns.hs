client ~(r:rs) = 0 : map (+ 1) (r : rs)
server = map (* 2)
requests = client responses
responses = server requests

split = foldr (\x ~(as, bs) -> (x : bs, as)) ([], [])

newtype Wrapped = Wrapped Int
data Boxed = Boxed Int

main = print ( take 6 requests, take 3 (fst (split [1 ..]))
             , case undefined of Wrapped _ -> 1
             , length [undefined, error "never read"], Boxed undefined `seq` 2 )
-- expect: ([0,1,3,7,15,31],[1,3,5],1,2,2)
