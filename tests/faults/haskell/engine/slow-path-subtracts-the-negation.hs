-- To subtract a constant is to add its negation, but the slow path still subtracts.
-- threshold: a number of 63 bits
-- nodes: 15
-- in: transform/src/engine/lazy/compile/strict.rs
-- at: primitive = «match primitive { Primitive::Int(_) => Primitive::Int(Operator::Add), _ => Primitive::Integer(Operator::Add), }»;
-- becomes: primitive
f :: Integer -> Integer
f n = n - 1
main = print (f 9223372036854775808)
