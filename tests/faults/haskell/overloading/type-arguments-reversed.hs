-- A type that is passed as data has its arguments in reverse.
-- threshold: polymorphic recursion to a type of 100 nodes
-- nodes: 34
-- in: transform/src/translate/generalised/specialise.rs
-- at: Expr::Construct(tag, «arguments.iter().map(|t| self.reified(t)).collect()»)
-- becomes: arguments.iter().rev().map(|t| self.reified(t)).collect()
f :: Eq a => Int -> a -> Bool
f 0 x = x == x
f n x = f (n - 1) (x, x, True)
main = print (f 6 'a')
