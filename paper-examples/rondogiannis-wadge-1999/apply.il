// Rondogiannis and Wadge 1999, §3.2: the program after the first step, as printed.
// expect: 13
result ≐ call_0^1(apply)(8) + call_1^1(apply)(5)
apply(x) ≐ f(x)
inc(y) ≐ y + 1
dec(a) ≐ a - 1
f(z) ≐ case^1(actuals_0^1(inc)(z), actuals_1^1(dec)(z))
