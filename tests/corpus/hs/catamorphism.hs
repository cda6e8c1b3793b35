-- expect: (3,[1],Just 1)
newtype Fix f = In (f (Fix f))
data LF a r = N | C a r
data App f a = App (f a)
cata :: ((Fix f -> a) -> f (Fix f) -> f a) -> (f a -> a) -> Fix f -> a
cata m alg (In x) = alg (m (cata m alg) x)
mapL _ N = N
mapL f (C a r) = C a (f r)
un (App x) = x
main = print (cata mapL (\l -> case l of N -> 0; C a r -> a + r) (In (C 1 (In (C 2 (In N))))), un (App [1]), un (App (Just 1)))
