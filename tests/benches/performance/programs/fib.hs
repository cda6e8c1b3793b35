result :: Integer -> Integer
result n = fib n

fib :: Integer -> Integer
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
