-- `quot` by a constant adds the whole divisor to a negative dividend.
-- with: denotational,native
-- nodes: 24
-- in: transform/src/engine/native/emit/arithmetic.rs
-- at: band_imm_u(sign, «b - 1»)
-- becomes: b
f :: Int -> Int
f x = if x == 0 then f x else quot x 3
main = print (f (-3))
