-- expect: (3,2,1,3)
f x = a + b where { a = 1; ; b = 2; };
g x = case x of { 1 -> 2; _ -> 3 } where { };
h x | x > 0 = 1
    | otherwise = 2;
k x = let a = 1;
          b = 2;
      in a + b;
data T = A
       | B;
type U = T;
main = print (f 1, g 1, h 1, k 1);
