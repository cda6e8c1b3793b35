-- When the guards under a `where` all fail, the next clause is not tried.
-- nodes: 24
-- in: transform/src/translate/generalised/matching.rs
-- at: self.local(bindings, |this| «this.body(body, fail)»)
-- becomes: this.body(body, &Expr::Error(None, Origin::default()))
f :: Int -> Int
f x | x > y = 1 where y = 5
f _ = 2
main = print (f 0)
