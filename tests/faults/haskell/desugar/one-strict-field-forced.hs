-- Only the first of a constructor's strict fields is computed.
-- nodes: 23
-- in: transform/src/translate/generalised/desugar.rs
-- at: «Vec::from_iter(strict)».into_iter()
-- becomes: Vec::from_iter(strict.take(1))
data P = P !Int !Int
first (P a _) = a
main = print (first (P 1 undefined))
