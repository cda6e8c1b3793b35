-- The copy of an overloaded definition is looked up by its first type alone.
-- nodes: 42
-- in: transform/src/translate/generalised/specialise.rs
-- at: copies.get(&key).copied()
-- becomes: copies.iter().find_map(|(known, copy)| match (known, &key) { (Some(a), Some(b)) if a.first() == b.first() => Some(*copy), (None, None) => Some(*copy), _ => None })
f :: (Num a, Num b) => a -> b -> (a, b)
f a b = (a + a, b * b)
n :: Int
n = 4294967296
main = print (f n n, f n (toInteger n))
