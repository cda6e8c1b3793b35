-- expect: 8
f :: Int -> Int
f x = y + z
	where
	y = x * 2
        z = case x of
		0 -> 1
	        _ -> 2
main = print (f 3)
