-- expect: [4,3,4,1,1,1,1]
f x = let a = 1; b = 2 in a + b + x
g x = let a = 1
          b = 2
      in
      a + b
h x = (let y = x in y) + (case x of 1 -> 2) + [z | let w = 1, z <- [w]] !! 0
i x = let {} in let in x where {}
j x = x where
k x = if x
  then 1
      else 2
l = let
  a = 1
  in a
main = print [f 1, g 1, h 1, i 1, j 1, k True, l]
