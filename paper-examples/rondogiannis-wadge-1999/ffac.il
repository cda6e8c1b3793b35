// Rondogiannis and Wadge 1999, §3.3: the program after the first step, as printed.
// expect: 4
result ≐ call_0^1(ffac)(2)
ffac(n) ≐ if (n <= 1) then 1 else h(n) * call_1^1(ffac)(n - 1)
h(z) ≐ case^1(actuals_0^1(sq)(z), actuals_1^1(h)(z))
sq(a) ≐ a * a
