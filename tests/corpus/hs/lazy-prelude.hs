-- expect: ([1],0,[],1,[1],"ab",False,True,2,[1])
main = print (take 1 (fst (span (>0) (1:undefined))), length (zip [] undefined), take 0 undefined :: [Int], foldr (\x _ -> x) 0 [1..], fst (splitAt 1 (1:2:undefined)), take 2 (head (lines ("ab" ++ undefined))), and (False : undefined), elem 3 [1..], length (take 2 (scanl (+) 0 (1:undefined))), take 1 (fst (unzip ((1,2):undefined))))
