// A dimension that only a `case` names counts as free.
// nodes: 6
// in: transform/src/translate/intensionalise/mod.rs
// at: used.push(*m)
// becomes: ()
result = f(1)
f(x) = case(x)
