-- expect: (1 :> (2 :> (:<) E 3),[1])
{-# LANGUAGE GADTs, KindSignatures #-}
infixr 5 :>
data L :: * -> * where
  E :: L a
  (:>) :: b -> L b -> L b
  (:<) :: L a -> !a -> L a
  deriving Show
data W :: (* -> *) -> * where { W :: f Int -> W f }
un (W x) = x
main = print (1 :> 2 :> (E :< 3), un (W [1]))
