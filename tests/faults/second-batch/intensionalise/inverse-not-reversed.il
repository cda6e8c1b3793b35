// The way back from a call undoes its operators in the order in which they were applied.
// nodes: 5
// in: transform/src/translate/intensionalise/step.rs
// at: [actuals].into_iter().chain(inverse(q)).collect()
// becomes: [actuals].into_iter().chain(q.iter().map(|switch| switch.inverse())).collect()
result = call_0.call_1(f)(1)
f(x) = x
