-- expect: (L (-1) :+: (L 2 :*: L 3 :+: L 1 `Pow` (-2)),Just ((:%) 1 2),(:&) {(%%) = 1, b' = Just (-2)})
infixr 5 :+:
infixl 6 :*:, `Pow`
data E = L Int | E :+: E | E :*: E | E `Pow` Int | (:%) Int Int deriving (Show, Eq, Ord)
data R = (:&) { (%%) :: Int, b' :: Maybe Int } deriving Show
main = print (L (-1) :+: L 2 :*: L 3 :+: (L 1 `Pow` (-2)), Just (1 :% 2), (:&) 1 (Just (-2)))
