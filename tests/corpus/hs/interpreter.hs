data Term = Var String | Lam String Term | App Term Term | Num Int | Add Term Term
          | IfZero Term Term Term | Fix String Term

data Value = N Int | F (Value -> Value)

type Env = [(String, Value)]

eval :: Env -> Term -> Value
eval env (Var x) = maybe (error ("unbound " ++ x)) id (lookup x env)
eval env (Lam x b) = F (\v -> eval ((x, v) : env) b)
eval env (App f a) = let F g = eval env f in g (eval env a)
eval _   (Num n) = N n
eval env (Add a b) = N (number (eval env a) + number (eval env b))
eval env (IfZero c t e) = eval env (if number (eval env c) == 0 then t else e)
eval env (Fix f b) = v where v = eval ((f, v) : env) b

number (N n) = n

triangle = Fix "t" $ Lam "n" $
  IfZero (Var "n") (Num 0) (Add (Var "n") (App (Var "t") (Add (Var "n") (Num (-1)))))

main = print . number . eval [] $ App triangle (Num 30)
-- expect: 465
