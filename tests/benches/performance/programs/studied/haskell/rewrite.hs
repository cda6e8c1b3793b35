-- Symbolic derivatives, simplified, then compiled for a stack machine and run.

size :: Int
size = 2

data Term = Constant Int | X | Sum Term Term | Product Term Term
  deriving (Eq)

derive :: Term -> Term
derive (Constant _) = Constant 0
derive X = Constant 1
derive (Sum a b) = Sum (derive a) (derive b)
derive (Product a b) = Sum (Product (derive a) b) (Product a (derive b))

bottomUp :: (Term -> Term) -> Term -> Term
bottomUp f (Sum a b) = f (Sum (bottomUp f a) (bottomUp f b))
bottomUp f (Product a b) = f (Product (bottomUp f a) (bottomUp f b))
bottomUp f term = f term

tidy :: Term -> Term
tidy (Sum (Constant 0) b) = b
tidy (Sum a (Constant 0)) = a
tidy (Sum (Constant a) (Constant b)) = Constant (a + b)
tidy (Sum a b) | a == b = Product (Constant 2) a
tidy (Product (Constant 0) _) = Constant 0
tidy (Product _ (Constant 0)) = Constant 0
tidy (Product (Constant 1) b) = b
tidy (Product a (Constant 1)) = a
tidy term = term

data Instruction = Push Int | Load | Add | Multiply

compile :: Term -> [Instruction] -> [Instruction]
compile (Constant n) = (Push n :)
compile X = (Load :)
compile (Sum a b) = compile a . compile b . (Add :)
compile (Product a b) = compile a . compile b . (Multiply :)

run :: Int -> [Instruction] -> Int
run x = head . foldl execute []
  where
    execute stack (Push n) = n : stack
    execute stack Load = x : stack
    execute (b : a : stack) Add = (a + b) `mod` 10007 : stack
    execute (b : a : stack) Multiply = a * b `mod` 10007 : stack
    execute _ _ = error "the stack is too short"

polynomial :: Int -> Term
polynomial k = foldr1 Product [Sum (Product X X) (Constant (k + i)) | i <- [1 .. 6]]

main :: IO ()
main = print (sum [run k (compile term []) | k <- [1 .. size], term <- derivatives (polynomial k)])
  where
    derivatives = take 6 . iterate (bottomUp tidy . derive)
