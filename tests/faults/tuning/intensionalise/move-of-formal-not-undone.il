// An operator on a formal is kept as it is when the formal gets a definition.
// nodes: 13
// in: transform/src/translate/intensionalise/step.rs
// at: Binding::Formal(_) if «self.is_high(x)»
// becomes: false
result = call_1(g)
g = f(h)
h = case(1, 2)
f(x) = call_0(x)
