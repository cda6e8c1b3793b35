hamming = 1 : map (2 *) hamming `merge` map (3 *) hamming `merge` map (5 *) hamming

merge xs@(x:xt) ys@(y:yt)
  | x < y     = x : merge xt ys
  | x > y     = y : merge xs yt
  | otherwise = x : merge xt yt

main = print $ take 25 hamming
-- expect: [1,2,3,4,5,6,8,9,10,12,15,16,18,20,24,25,27,30,32,36,40,45,48,50,54]
