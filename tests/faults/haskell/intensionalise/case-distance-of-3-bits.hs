-- The m of `#m` has 3 bits.
-- threshold: 8 `case`s between a pattern's variable and its use
-- nodes: 17
-- in: transform/src/translate/generalised/intensionalise.rs
-- at: Expr::Examined(«depth - bound_at», Expr::Var(field).into())
-- becomes: ($) % 8
f [a, _, _, _, _, _, _, _] = a
main = print (f "abcdefgh")
