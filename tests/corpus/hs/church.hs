type Church a = (a -> a) -> a -> a

zero, one :: Church a
zero = \f x -> x
one = suc zero
suc n f = f . n f
add m n f x = m f (n f x)
mul m n = m . n
pow m n = n m
church 0 = zero
church n = suc (church (n - 1))
unchurch n = n (+ 1) 0

main = print (unchurch (pow (church 2) (add (church 3) (mul (church 2) (suc one)))))
-- expect: 128
