data Type = TVar Int | TCon String [Type] deriving (Eq, Show)
type Subst = [(Int, Type)]

apply :: Subst -> Type -> Type
apply s t@(TVar v) = maybe t (apply s) (lookup v s)
apply s (TCon c ts) = TCon c (map (apply s) ts)

occurs v (TVar w) = v == w
occurs v (TCon _ ts) = any (occurs v) ts

unify :: [(Type, Type)] -> Subst -> Either String Subst
unify [] s = Right s
unify ((a, b) : rest) s = case (apply s a, apply s b) of
    (x, y) | x == y -> unify rest s
    (TVar v, t) | occurs v t -> Left ("cyclic: " ++ show t)
                | otherwise -> unify rest ((v, t) : s)
    (t, v@(TVar _)) -> unify ((v, t) : rest) s
    (TCon c xs, TCon d ys) | c == d, length xs == length ys -> unify (zip xs ys ++ rest) s
    _ -> Left "clash"

a --> b = TCon "->" [a, b]

main = print [unify [p] [] | p <- [(TVar 0 --> TVar 0, TCon "Int" [] --> TVar 1), (TVar 0, TVar 0 --> TVar 1)]]
-- expect: [Right [(1,TCon "Int" []),(0,TCon "Int" [])],Left "cyclic: TCon \"->\" [TVar 0,TVar 1]"]
