// The way back from a call to its arguments holds four operators at most.
// threshold: a call under four operators, as at order 5
// nodes: 6
// in: transform/src/translate/intensionalise/step.rs
// at: [actuals].into_iter().chain(inverse(q)).collect()
// becomes: [actuals].into_iter().chain(inverse(q)).take(4).collect()
result = call_0^1.call_0^1.call_0^1.call_0^1(f)(case^1(1))
f(x) = x
