newtype Parser a = P { parse :: String -> [(a, String)] }

infixr 5 +++
infixl 1 `bind`

unit x = P (\s -> [(x, s)])
p `bind` f = P $ \s -> concat [parse (f a) r | (a, r) <- parse p s]
p +++ q = P $ \s -> take 1 (parse p s ++ parse q s)
sat ok = P f where f (c:cs) | ok c = [(c, cs)]
                   f _ = []
char = sat . (==)
many1 p = p `bind` \x -> (many1 p +++ unit []) `bind` \xs -> unit (x:xs)
chainl1 p op = p `bind` rest
  where rest x = (op `bind` \f -> p `bind` \y -> rest (f x y)) +++ unit x

number :: Parser Int
number = many1 (sat (`elem` ['0'..'9'])) `bind` unit . foldl (\n c -> 10 * n + fromEnum c - 48) 0
expr = term `chainl1` ((char '+' `bind` const (unit (+))) +++ (char '-' `bind` const (unit (-))))
term = atom `chainl1` (char '*' `bind` \_ -> unit (*))
atom = number +++ (char '(' `bind` \_ -> expr `bind` \e -> char ')' `bind` \_ -> unit e)

main = print (parse expr "2*(30+4)-100-1;")
-- expect: [(-33,";")]
