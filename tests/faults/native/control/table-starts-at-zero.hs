-- A jump table is indexed by the constructor, and not by its distance from the first.
-- with: denotational,native
-- nodes: 33
-- in: transform/src/engine/native/emit/control.rs
-- at: -i64::from(first)
-- becomes: 0
data T = A | B | C | D | E
f :: T -> Int
f A = f B
f B = 1
f C = 2
f D = 3
f _ = 0
main = print (f B)
