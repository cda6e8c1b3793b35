-- A clocked circuit, with wires as streams: an accumulator adds up the states of a shift register.

size :: Int
size = 20

type Wire = [Bool]

-- The lowest bit comes first.
type Bus = [Wire]

low :: Wire
low = repeat False

andGate, orGate, xorGate :: Wire -> Wire -> Wire
andGate = zipWith (&&)
orGate = zipWith (||)
xorGate = zipWith (/=)

-- A flip-flop, which shows its input one tick later.
delay :: Bool -> Wire -> Wire
delay initial wire = initial : wire

halfAdder :: Wire -> Wire -> (Wire, Wire)
halfAdder a b = (xorGate a b, andGate a b)

fullAdder :: Wire -> Wire -> Wire -> (Wire, Wire)
fullAdder carry a b = (total, orGate first second)
  where
    (partial, first) = halfAdder a b
    (total, second) = halfAdder partial carry

-- The sum of two buses. The first gives the width, so the second may depend on the output.
adder :: Wire -> Bus -> Bus -> Bus
adder _ [] _ = []
adder carry (a : rest) ~(b : others) = total : adder next rest others
  where
    (total, next) = fullAdder carry a b

accumulator :: Bus -> Bus
accumulator input = state
  where
    state = map (delay False) (adder low input state)

-- A linear-feedback shift register.
shifter :: Int -> [Int] -> Bus
shifter width taps = stages
  where
    stages = take width (iterate (delay False) (delay True feedback))
    feedback = foldr1 xorGate [stages !! tap | tap <- taps]

-- The number on a bus at each tick.
probe :: Bus -> [Int]
probe = foldr (zipWith (\bit rest -> fromEnum bit + 2 * rest)) (repeat 0)

main :: IO ()
main = print (sum (take size (probe (accumulator (shifter 16 [15, 13, 12, 10])))))
