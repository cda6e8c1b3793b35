// The search for free dimensions meets the used ones in the order of the text.
// nodes: 15
// in: transform/src/translate/intensionalise/mod.rs
// at: used.sort_unstable();
// becomes:
k = call_0(1)
result = call_1^1(g)
g = f(1)
f(x) = h
h = case^1(1, 2)
