// The steps move past a dimension that the source uses only if it is the first of theirs.
// nodes: 9
// in: transform/src/translate/intensionalise/mod.rs
// at: (first..first + program.order()).contains(&m)
// becomes: m == first
result = apply(f)
apply(h) = case^1(h(0))
f(y) = y
