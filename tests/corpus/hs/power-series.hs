infixl 7 .*
infixl 6 .+

(.+), (.*) :: Num a => [a] -> [a] -> [a]
(f:fs) .+ (g:gs) = f + g : fs .+ gs
fs .+ [] = fs
[] .+ gs = gs
(f:fs) .* gg@(g:gs) = f * g : map (f *) gs .+ fs .* gg
_ .* _ = []

catalan = 1 : catalan .* catalan
(f `after` g) x = f (g x)

main = (print . (take 12 `after` id)) catalan
-- expect: [1,1,2,5,14,42,132,429,1430,4862,16796,58786]
