// The same with the formal alone, which is IL.
// expect: 10
result = call_1.call_0(g)
g = f(c)
f(x) = actuals(x)
c = case(10, 20)
