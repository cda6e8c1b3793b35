-- The Prelude, with the meanings of GHC's. Only this file may declare classes and instances.
-- A signature without a definition is a primitive. Primitives, and names that end in a prime, are
-- hidden from programs.
-- The fixities of its operators are in the parser.

data Bool = False | True deriving (Eq, Ord, Show, Enum, Bounded)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Enum, Bounded)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show)
data Either a b = Left a | Right b deriving (Eq, Ord, Show)

type String = [Char]
type ShowS = String -> String

-- Primitives

seq :: a -> b -> b
error :: String -> a
ord' :: Char -> Int
chr' :: Int -> Char
intToInteger :: Int -> Integer
integerToInt :: Integer -> Int
intAdd, intSub, intMul, intQuot, intRem, intDiv, intMod :: Int -> Int -> Int
intEq, intNe, intLt, intLe, intGt, intGe :: Int -> Int -> Bool
integerAdd, integerSub, integerMul, integerQuot, integerRem, integerDiv, integerMod
  :: Integer -> Integer -> Integer
integerEq, integerNe, integerLt, integerLe, integerGt, integerGe :: Integer -> Integer -> Bool

-- Classes

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x /= y = not (x == y)

class Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  compare x y = if x < y then LT else if x == y then EQ else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }

class Show a where
  showsPrec :: Int -> a -> ShowS
  showList :: [a] -> ShowS
  showList [] s = '[' : ']' : s
  showList (x : xs) s = '[' : shows x (rest xs)
    where rest [] = ']' : s
          rest (y : ys) = ',' : shows y (rest ys)

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  negate x = 0 - x

class Real a

class Integral a where
  quot, rem, div, mod :: a -> a -> a
  toInteger :: a -> Integer

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFromTo x y = map toEnum [fromEnum x .. fromEnum y]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

max, min :: Ord a => a -> a -> a
max x y = if x <= y then y else x
min x y = if x <= y then x else y

-- Int and Integer

instance Eq Int where { (==) = intEq; (/=) = intNe }
instance Ord Int where { (<) = intLt; (<=) = intLe; (>) = intGt; (>=) = intGe }
instance Show Int where showsPrec d n s = showsInteger' d n s
instance Num Int where
  (+) = intAdd
  (-) = intSub
  (*) = intMul
  abs n = if n < 0 then 0 - n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = integerToInt
instance Real Int
instance Integral Int where
  { quot = intQuot; rem = intRem; div = intDiv; mod = intMod; toInteger = intToInteger }
instance Bounded Int where { minBound = -9223372036854775808; maxBound = 9223372036854775807 }
instance Enum Int where
  succ n = if n == maxBound then error "Prelude.Enum.succ: bad argument" else n + 1
  pred n = if n == minBound then error "Prelude.Enum.pred: bad argument" else n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom m = [m .. maxBound]
  enumFromThen m n = within' minBound maxBound m n
  enumFromTo m n = if m > n then [] else up m
    where up i = i : if i == n then [] else up (i + 1)
  enumFromThenTo l m n = map fromInteger [toInteger l, toInteger m .. toInteger n]

instance Eq Integer where { (==) = integerEq; (/=) = integerNe }
instance Ord Integer where { (<) = integerLt; (<=) = integerLe; (>) = integerGt; (>=) = integerGe }
instance Show Integer where showsPrec d n s = showsInteger' d n s
instance Num Integer where
  (+) = integerAdd
  (-) = integerSub
  (*) = integerMul
  abs n = if n < 0 then 0 - n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger n = n
instance Real Integer
instance Integral Integer where
  { quot = integerQuot; rem = integerRem; div = integerDiv; mod = integerMod; toInteger n = n }
instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum = intToInteger
  fromEnum = integerToInt
  enumFrom !m = m : enumFrom (m + 1)
  enumFromThen m n = from m
    where step = n - m
          from !i = i : from (i + step)
  enumFromTo m n = if m > n then [] else m : enumFromTo (m + 1) n
  enumFromThenTo l m n = if step >= 0 then up l else down l
    where step = m - l
          up i = if i > n then [] else i : up (i + step)
          down i = if i < n then [] else i : down (i + step)

-- `[x, y ..]` in a type whose ends are `low` and `high`.
within' :: Enum a => a -> a -> a -> a -> [a]
within' low high x y = [x, y .. if fromEnum y >= fromEnum x then high else low]

showsInteger' :: Integral a => Int -> a -> ShowS
showsInteger' d n s
  | n >= 0 = digits (negate n) s
  | d > 6 = '(' : '-' : digits n (')' : s)
  | otherwise = '-' : digits n s
  where -- The least Int has no positive counterpart, so this counts below zero.
        -- A long number is divided once for nine digits, and no digit keeps all of it.
        digits m rest
          | m > -10 = digit m : rest
          | m > -1000000000 = digits (quot m 10) (digit m : rest)
          | otherwise = let !low = rem m 1000000000 in digits (quot m 1000000000) (padded 9 low rest)
        padded k m rest = if k == (0 :: Int) then rest else padded (k - 1) (quot m 10) (digit m : rest)
        digit m = chr' (48 - fromIntegral (rem m 10))

-- What the pattern `n + k` matches `n` against.
minus' :: Integral a => a -> a -> Maybe a
minus' k m = if m >= k then Just (m - k) else Nothing

subtract :: Num a => a -> a -> a
subtract x y = y - x

even, odd :: Integral a => a -> Bool
even n = rem n 2 == 0
odd n = rem n 2 /= 0

quotRem, divMod :: Integral a => a -> a -> (a, a)
quotRem !m n = if n == 0 then error "divide by zero" else (quot m n, rem m n)
divMod !m n = if n == 0 then error "divide by zero" else (div m n, mod m n)

gcd, lcm :: Integral a => a -> a -> a
gcd x y = euclid (abs x) (abs y)
  where euclid a b = if b == 0 then a else euclid b (rem a b)
lcm _ 0 = 0
lcm 0 _ = 0
lcm x y = abs (quot x (gcd x y) * y)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n | n < 0 = error "Negative exponent"
      | n == 0 = 1
      | otherwise = power x n
  where power y k | k == 1 = y
                  | even k = power (y * y) (quot k 2)
                  | otherwise = y * power (y * y) (quot k 2)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)

-- Characters and strings

instance Eq Char where { c == d = ord' c == ord' d; c /= d = ord' c /= ord' d }
instance Ord Char where
  c < d = ord' c < ord' d
  c <= d = ord' c <= ord' d
  c > d = ord' c > ord' d
  c >= d = ord' c >= ord' d
instance Bounded Char where { minBound = '\0'; maxBound = '\1114111' }
instance Enum Char where
  toEnum n = if n < 0 || n > 1114111 then error "Prelude.chr: bad argument" else chr' n
  fromEnum = ord'
  enumFrom c = [c .. maxBound]
  enumFromThen c d = within' minBound maxBound c d
instance Show Char where
  showsPrec _ c s = if c == '\'' then "'\\''" ++ s else '\'' : escape' c ('\'' : s)
  showList text s = '"' : foldr (\c t -> if c == '"' then '\\' : c : t else escape' c t) ('"' : s) text

escape' :: Char -> ShowS
escape' c s
  | c > '\DEL' = '\\' : shows (ord' c) (apart (\d -> '0' <= d && d <= '9'))
  | c == '\DEL' = "\\DEL" ++ s
  | c == '\\' = c : c : s
  | c >= ' ' = c : s
  | c == '\SO' = "\\SO" ++ apart (== 'H')
  | otherwise = '\\' : words controls !! ord' c ++ s
  where apart joins = case s of { d : _ | joins d -> '\\' : '&' : s; _ -> s }
        controls = "NUL SOH STX ETX EOT ENQ ACK a b t n v f r SO SI \
                   \DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US"

-- `""`, which is not as polymorphic as `[]`.
emptyString' :: String
emptyString' = []

show :: Show a => a -> String
show x = showsPrec 0 x []

shows :: Show a => a -> ShowS
shows x s = showsPrec 0 x s

showChar :: Char -> ShowS
showChar c s = c : s

showString :: String -> ShowS
showString text s = text ++ s

showParen :: Bool -> ShowS -> ShowS
showParen needed p = if needed then \s -> '(' : p (')' : s) else p

lines, words :: String -> [String]
lines [] = []
lines text = line : case rest of { [] -> []; _ : more -> lines more }
  where (line, rest) = break (== '\n') text
words text = case dropWhile isSpace' text of
  [] -> []
  start -> let (word, rest) = break isSpace' start in word : words rest

isSpace' :: Char -> Bool
isSpace' c
  | c < '\160' = c == ' ' || '\t' <= c && c <= '\r'
  | otherwise = '\8192' <= c && c <= '\8202' || elem c "\160\5760\8239\8287\12288"

unlines, unwords :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest
unwords [] = []
unwords (word : rest) = word ++ concatMap (' ' :) rest

-- Functions, truth values and tuples

id x = x
const x _ = x
(f . g) x = f (g x)
flip f x y = f y x
f $ x = f x
f $! x = x `seq` f x
until p f x = if p x then x else until p f (f x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

undefined :: a
undefined = error "Prelude.undefined"

errorWithoutStackTrace :: String -> a
errorWithoutStackTrace message = error message

a && b = if a then b else False
a || b = if a then True else b
not a = if a then False else True
otherwise = True

maybe n _ Nothing = n
maybe _ f (Just x) = f x

either f _ (Left x) = f x
either _ g (Right y) = g y

fst (x, _) = x
snd (_, y) = y
curry f x y = f (x, y)
uncurry f p = f (fst p) (snd p)

-- Lists

instance Show a => Show [a] where showsPrec _ xs s = showList xs s

map _ [] = []
map f (x : xs) = f x : map f xs

[] ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

head (x : _) = x
head [] = error "Prelude.head: empty list"

tail (_ : xs) = xs
tail [] = error "Prelude.tail: empty list"

last [x] = x
last (_ : xs) = last xs
last [] = error "Prelude.last: empty list"

init [_] = []
init (x : xs) = x : init xs
init [] = error "Prelude.init: empty list"

null [] = True
null _ = False

length :: [a] -> Int
length list = count 0 list
  where count !n [] = n
        count n (_ : xs) = count (n + 1) xs

(!!) :: [a] -> Int -> a
list !! n = if n < 0 then error "Prelude.!!: negative index" else at list n
  where at [] _ = error "Prelude.!!: index too large"
        at (x : xs) i = if i == 0 then x else at xs (i - 1)

reverse list = onto [] list
  where onto done [] = done
        onto done (x : xs) = onto (x : done) xs

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

foldl1 f (x : xs) = foldl f x xs
foldl1 _ [] = error "Prelude.foldl1: empty list"

foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldr1 _ [x] = x
foldr1 f (x : xs) = f x (foldr1 f xs)
foldr1 _ [] = error "Prelude.foldr1: empty list"

scanl f z list = z : case list of { [] -> []; x : xs -> scanl f (f z x) xs }

scanl1 f (x : xs) = scanl f x xs
scanl1 _ [] = []

scanr _ z [] = [z]
scanr f z (x : xs) = f x (head rest) : rest where rest = scanr f z xs

scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = f x (head rest) : rest where rest = scanr1 f xs

and [] = True
and (x : xs) = if x then and xs else False

or [] = False
or (x : xs) = if x then True else or xs

any _ [] = False
any p (x : xs) = if p x then True else any p xs

all _ [] = True
all p (x : xs) = if p x then all p xs else False

concat [] = []
concat (xs : rest) = xs ++ concat rest

concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

-- Arithmetic is strict in both its types, so these two can keep their totals evaluated.
sum, product :: Num a => [a] -> a
sum list = add 0 list
  where add !total [] = total
        add total (x : xs) = add (total + x) xs
product list = multiply 1 list
  where multiply !total [] = total
        multiply total (x : xs) = multiply (total * x) xs

maximum, minimum :: Ord a => [a] -> a
maximum [] = error "Prelude.maximum: empty list"
maximum (first : rest) = best first rest
  where best !m [] = m
        best m (x : xs) = best (max m x) xs
minimum [] = error "Prelude.minimum: empty list"
minimum (first : rest) = best first rest
  where best !m [] = m
        best m (x : xs) = best (min m x) xs

iterate f x = x : iterate f (f x)

repeat x = xs where xs = x : xs

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

cycle [] = error "Prelude.cycle: empty list"
cycle xs = ys where ys = xs ++ ys

take, drop :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else case list of { [] -> []; x : xs -> x : take (n - 1) xs }
drop n list = if n <= 0 then list else case list of { [] -> []; _ : xs -> drop (n - 1) xs }

splitAt :: Int -> [a] -> ([a], [a])
splitAt n list | n <= 0 = ([], list)
splitAt _ [] = ([], [])
splitAt n (x : xs) = (x : front, back) where (front, back) = splitAt (n - 1) xs

takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

dropWhile _ [] = []
dropWhile p list@(x : xs) = if p x then dropWhile p xs else list

span _ [] = ([], [])
span p list@(x : xs) = if p x then let (front, back) = span p xs in (x : front, back) else ([], list)

break p list = span (\x -> not (p x)) list

elem, notElem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = if x == y then True else elem x ys
notElem x list = not (elem x list)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((x, y) : rest) = if key == x then Just y else lookup key rest

zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

unzip [] = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys) where (xs, ys) = unzip rest

unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs) where (xs, ys, zs) = unzip3 rest
