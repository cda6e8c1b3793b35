data Nat = Z | S Nat deriving (Eq, Ord, Show);

plus Z y = y;
plus (S x) y = S (plus x y);
times x Z = Z;
times x (S y) = times x y `plus` x;
power x Z = S Z;
power x (S y) = times x (power x y);
int :: Nat -> Int;
int n = case n of { Z -> 0 ; S m -> 1 + int m ; } ;
nat 0 = Z ;
nat n = S (nat (n - 1)) ;;
infinity = S infinity;

result = (int (power (nat 3) (nat 5)), nat 2, nat 3 < infinity)
-- expect: (243,S (S Z),True)
