-- The closures of a function that hold any arguments share one constructor, however many they hold.
-- nodes: 35
-- in: transform/src/translate/generalised/defunctionalise.rs
-- at: self.tags.entry(«(f, held)»)
-- becomes: (f, held.min(1))
f :: Int -> Int -> Int -> Int
f a b c = a + b * c
give g x = g x
main = print (give (give (f 1) 2) 3)
