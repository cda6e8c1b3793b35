newtype State s a = State (s -> (a, s))

run (State f) = f
ret a = State (\s -> (a, s))
m >>> k = State $ \s -> let (a, s') = run m s in run (k a) s'
fresh = State (\n -> (n, n + 1))

data Rose a = Rose a [Rose a] deriving Show

each f [] = ret []
each f (x:xs) = f x >>> \y ->
                each f xs >>> \ys ->
                ret (y : ys)

number (Rose x ts) = fresh >>> \n -> each number ts >>> (ret . Rose (n, x))

main = print (run (number (Rose 'a' [Rose 'b' [Rose '\n' []], Rose '\'' []])) 0)
-- expect: (Rose (0,'a') [Rose (1,'b') [Rose (2,'\n') []],Rose (3,'\'') []],4)
