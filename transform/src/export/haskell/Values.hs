import Control.Exception (SomeException, evaluate, try)
import Data.List (intercalate)
import Data.Ratio (denominator, numerator)
import System.IO (hSetEncoding, stdout, utf8)

-- The domain is flat: every operator forces the parts of the value that it builds.
data V = N !Rational | B !Bool | S String | L ![V] deriving Eq

stuck :: a
stuck = error "undefined"

number :: V -> Rational
number (N n) = n
number _ = stuck

integer :: V -> Integer
integer (N n) | denominator n == 1 = numerator n
integer _ = stuck

truth :: V -> Bool
truth (B b) = b
truth _ = stuck

list :: V -> [V]
list (L xs) = xs
list _ = stuck

opIf :: V -> V -> V -> V
opIf a b c = if truth a then b else c

opOr, opAnd, opEq, opNe, opLt, opLe, opGt, opGe, opCons :: V -> V -> V
opOr a b = opIf a (B True) b
opAnd a b = opIf a b (B False)
opEq a b = a `seq` b `seq` B (a == b)
opNe a b = opNot (opEq a b)
opLt a b = B (number a < number b)
opLe a b = B (number a <= number b)
opGt a b = B (number a > number b)
opGe a b = B (number a >= number b)
opCons a b = a `seq` list b `seq` L (a : list b)

opAdd, opSub, opMul, opDivide, opDiv, opMod :: V -> V -> V
opAdd a b = N (number a + number b)
opSub a b = N (number a - number b)
opMul a b = N (number a * number b)
opDivide a b = N (number a / number b)
opDiv a b = N (fromInteger (integer a `div` integer b))
opMod a b = N (fromInteger (integer a `mod` integer b))

opNot, opNeg, opHd, opTl :: V -> V
opNot a = B (not (truth a))
opNeg a = N (negate (number a))
opHd a = case list a of { x : _ -> x; [] -> stuck }
opTl a = case list a of { _ : xs -> L xs; [] -> stuck }

opList :: [V] -> V
opList = foldr opCons (L [])

render :: V -> String
render (N n) = show (numerator n) ++ if denominator n == 1 then "" else '/' : show (denominator n)
render (B b) = if b then "true" else "false"
render (L xs) = "[" ++ intercalate ", " (map render xs) ++ "]"
render (S s) = "\"" ++ concatMap escape s ++ "\""
  where escape c | c == '\n' = "\\n"
                 | c `elem` "\\\"" = ['\\', c]
                 | otherwise = [c]

report :: V -> IO ()
report v = do
  hSetEncoding stdout utf8
  outcome <- try (evaluate v) :: IO (Either SomeException V)
  putStrLn (either (const "undefined") render outcome)
