-- `rem` by a variable takes its dividend as unsigned.
-- with: denotational,native
-- nodes: 24
-- in: transform/src/engine/native/emit/arithmetic.rs
-- at: self.cursor.ins().srem(a, b)
-- becomes: self.cursor.ins().urem(a, b)
f :: Int -> Int
f x = if x == 0 then f x else rem (-1) x
main = print (f 3)
