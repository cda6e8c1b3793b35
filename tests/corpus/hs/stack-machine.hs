data Op = Push Int | Arith (Int -> Int -> Int) | Dup | Swap | Over | Pop | JumpIfZero Int | Jump Int

execute program = go 0 where
  go pc stack
    | pc >= length program = stack
    | otherwise = case (program !! pc, stack) of
        (Push n, s) -> next (n : s)
        (Arith f, b : a : s) -> next (f a b : s)
        (Dup, a : s) -> next (a : a : s)
        (Swap, a : b : s) -> next (b : a : s)
        (Over, s@(_ : b : _)) -> next (b : s)
        (Pop, _ : s) -> next s
        (JumpIfZero t, 0 : s) -> go t s
        (JumpIfZero _, _ : s) -> next s
        (Jump t, s) -> go t s
        where next = go (pc + 1)

factorial = [Push 1, Swap, Dup, JumpIfZero 11, Swap, Over, Arith (*), Swap, Push 1, Arith (-), Jump 2, Pop]

main = print (execute factorial [10])
-- expect: [3628800]
