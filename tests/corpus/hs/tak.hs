module Main where {
tak :: Int -> Int -> Int -> Int;
tak x y z = if not (y < x) then z else tak (tak (x-1) y z) (tak (y-1) z x) (tak (z-1) x y);
ack :: Int -> Int -> Int;
ack 0 n = n + 1; ack m 0 = ack (m - 1) 1; ack m n = ack (m - 1) (ack m (n - 1));
main = putStrLn $ show $ tak 12 8 4 + ack 2 3
}
-- expect: 14
