// An operator on an expression with a formal in it once lost the formal its world.
// expect: refused
result = call_1.call_0(g)
g = f(c)
f(x) = actuals(x + 1)
c = case(10, 20)
