-- An interpreter for a small functional language, whose functions are closures of the host.

size :: Int
size = 10

data Term
  = Literal Int
  | Variable String
  | Lambda String Term
  | Apply Term Term
  | Binary Operator Term Term
  | If Term Term Term
  | LetRec String Term Term

data Operator = Add | Subtract | Less

data Value = Number Int | Truth Bool | Function (Value -> Value)

type Environment = [(String, Value)]

eval :: Environment -> Term -> Value
eval _ (Literal n) = Number n
eval env (Variable name) = maybe (error ("unbound: " ++ name)) id (lookup name env)
eval env (Lambda name body) = Function (\argument -> eval ((name, argument) : env) body)
eval env (Apply function argument) = case eval env function of
  Function f -> f (eval env argument)
  _ -> error "not a function"
eval env (Binary operator a b) = operate operator (number (eval env a)) (number (eval env b))
eval env (If condition yes no) = case eval env condition of
  Truth True -> eval env yes
  Truth False -> eval env no
  _ -> error "not a truth value"
eval env (LetRec name definition body) = eval inner body
  where
    inner = (name, eval inner definition) : env

operate :: Operator -> Int -> Int -> Value
operate Add a b = Number (a + b)
operate Subtract a b = Number (a - b)
operate Less a b = Truth (a < b)

number :: Value -> Int
number (Number n) = n
number _ = error "not a number"

-- The sum of fib 1 to fib limit, where fib counts down with `twice pred`.
program :: Int -> Term
program limit =
  foldr
    (uncurry LetRec)
    (call "sum" [Variable "fib", Literal limit])
    [ ("twice", function ["f", "n"] (call "f" [call "f" [n]])),
      ("pred", function ["n"] (Binary Subtract n (Literal 1))),
      ("fib", function ["n"] (If (below 2) n (Binary Add (call "fib" [less1]) (call "fib" [less2])))),
      ("sum", function ["f", "n"] (If (below 1) n (Binary Add (call "f" [n]) (call "sum" [f, less1]))))
    ]
  where
    function names body = foldr Lambda body names
    call name = foldl Apply (Variable name)
    below k = Binary Less n (Literal k)
    less1 = call "pred" [n]
    less2 = call "twice" [Variable "pred", n]
    f = Variable "f"
    n = Variable "n"

main :: IO ()
main = print (number (eval [] (program size)))
