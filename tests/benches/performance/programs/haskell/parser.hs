-- Parser combinators: arithmetic expressions are written out, parsed and evaluated.

size :: Int
size = 10

newtype Parser a = Parser (String -> Maybe (a, String))

parse :: Parser a -> String -> Maybe (a, String)
parse (Parser p) = p

succeed :: a -> Parser a
succeed x = Parser (\input -> Just (x, input))

andThen :: Parser a -> (a -> Parser b) -> Parser b
andThen p next = Parser $ \input -> case parse p input of
  Nothing -> Nothing
  Just (x, rest) -> parse (next x) rest

infixr 3 <|>

(<|>) :: Parser a -> Parser a -> Parser a
p <|> q = Parser (\input -> maybe (parse q input) Just (parse p input))

using :: Parser a -> (a -> b) -> Parser b
using p f = p `andThen` (succeed . f)

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted = Parser $ \input -> case input of
  c : rest | wanted c -> Just (c, rest)
  _ -> Nothing

many, some :: Parser a -> Parser [a]
many p = some p <|> succeed []
some p = p `andThen` \x -> many p `using` (x :)

token :: Parser a -> Parser a
token p = p `andThen` \x -> many (satisfy (== ' ')) `using` const x

symbol :: Char -> Parser Char
symbol c = token (satisfy (== c))

chain :: Parser a -> Parser (a -> a -> a) -> Parser a
chain operand operator = operand `andThen` rest
  where
    rest x = (operator `andThen` \f -> operand `andThen` (rest . f x)) <|> succeed x

data Expression
  = Number Int
  | Add Expression Expression
  | Subtract Expression Expression
  | Multiply Expression Expression

expression, term, factor :: Parser Expression
expression = chain term (symbol '+' `using` const Add <|> symbol '-' `using` const Subtract)
term = chain factor (symbol '*' `using` const Multiply)
factor = token (some digit) `using` (Number . foldl (\n d -> 10 * n + d) 0) <|> bracketed
  where
    digit = satisfy (\c -> '0' <= c && c <= '9') `using` \c -> fromEnum c - fromEnum '0'
    bracketed = symbol '(' `andThen` \_ -> expression `andThen` \e -> symbol ')' `using` const e

value :: Expression -> Int
value (Number n) = n
value (Add a b) = (value a + value b) `mod` 1000003
value (Subtract a b) = (value a - value b) `mod` 1000003
value (Multiply a b) = (value a * value b) `mod` 1000003

-- The text of a pseudo-random expression.
write :: Int -> Int -> String -> String
write 0 seed = shows (seed `mod` 1000)
write depth seed =
  showParen (seed `mod` 5 < 2) $
    write (depth - 1) (next 75) . showString operator . write (depth - 1) (next 171)
  where
    operator = [" + ", " - ", " * "] !! (seed `mod` 3)
    next k = (seed * k + 74) `mod` 65537

calculate :: String -> Int
calculate text = case parse expression text of
  Just (e, "") -> value e
  _ -> error "no parse"

main :: IO ()
main = print (sum [calculate (write 7 seed "") | seed <- [1 .. size]])
