-- expect: (Id (1,2),Just 1,[1],[(1,2)])
newtype StateT s m a = StateT { run :: s -> m (a, s) }
data Dict m = Dict (Int -> m Int)
newtype Id a = Id a deriving Show
type State s = StateT s Id
tick :: State Int Int
tick = StateT (\s -> Id (s, s + 1))
lift m f = StateT (\s -> f m s)
ret (Dict r) = r 1
main = print (run tick 1, ret (Dict Just), ret (Dict (:[])), run (lift 1 (\a s -> [(a,s)])) 2)
