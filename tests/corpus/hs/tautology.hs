data Prop = Atom Char | Not Prop | Prop :& Prop | Prop :=> Prop
infixr 3 :&
infixr 1 :=>

atoms (Atom c) = [c]
atoms (Not p) = atoms p
atoms (p :& q) = atoms p ++ atoms q
atoms ((:=>) p q) = atoms p ++ atoms q

holds s p = case p of
  Atom c -> c `elem` s
  Not q -> not $ holds s q
  q :& r -> all (holds s) [q, r]
  q :=> r -> holds s q <= holds s r

valid p = and [holds s p | s <- worlds (atoms p)]
  where worlds [] = [""]
        worlds (c:cs) = let ws = worlds cs in ws ++ map (c:) ws

[a, b] = map Atom "ab"

main = print (map valid [a :& (a :=> b) :=> b, a :=> a :& b, Not (a :& Not a)])
-- expect: [True,False,True]
