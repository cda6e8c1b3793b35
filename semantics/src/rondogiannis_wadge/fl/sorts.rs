//! Sorts refine FL's one ground type into numbers, truth values, strings and lists. FL does not
//! need them; a statically typed implementation does.

use super::{Expr, Program};
use crate::op::Op;
use crate::tree::Operands;
use crate::value::Value;
use ena::unify::{InPlaceUnificationTable, UnifyKey};
use recursive::recursive;

/// The sort of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    /// A number. So is whatever nothing constrains.
    Number,
    /// `true` or `false`.
    Bool,
    /// A string.
    Str,
    /// A list whose elements all have one sort.
    List,
    /// A function: the sorts of its parameters, then of its result.
    Function(Operands<Sort>),
}

/// The sort of each variable, if every variable has just one and every operand suits its operator.
pub fn infer(program: &Program) -> Option<Vec<Sort>> {
    let mut sorts = Inference::default();
    let vars: Vec<_> = program.signature().types.iter().map(|sigma| sorts.of_type(sigma)).collect();
    for definition in program.definitions() {
        let body = sorts.expression(&definition.body, &vars)?;
        let formals = definition.formals.iter().map(|x| vars[x.index()]).collect();
        let whole = sorts.function(formals, body);
        sorts.unify(vars[definition.f.index()], whole)?;
    }
    if (0..sorts.shapes.len()).any(|key| sorts.contains_itself(Key(key as u32))) {
        return None;
    }
    Some(vars.iter().map(|&key| sorts.solve(key)).collect())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key(u32);

impl UnifyKey for Key {
    type Value = ();
    fn index(&self) -> u32 {
        self.0
    }
    fn from_index(index: u32) -> Self {
        Self(index)
    }
    fn tag() -> &'static str {
        "sort"
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Constructor {
    Number,
    Bool,
    Str,
    List,
    Function,
}

#[derive(Default)]
struct Inference {
    classes: InPlaceUnificationTable<Key>,
    /// What is known of each class, at its root.
    shapes: Vec<Option<(Constructor, Vec<Key>)>>,
}

impl Inference {
    fn fresh(&mut self) -> Key {
        self.shapes.push(None);
        self.classes.new_key(())
    }

    fn make(&mut self, constructor: Constructor, parts: Vec<Key>) -> Key {
        self.shapes.push(Some((constructor, parts)));
        self.classes.new_key(())
    }

    fn function(&mut self, mut parameters: Vec<Key>, result: Key) -> Key {
        if parameters.is_empty() {
            return result;
        }
        parameters.push(result);
        self.make(Constructor::Function, parameters)
    }

    #[recursive]
    fn of_type(&mut self, sigma: &crate::il::Type) -> Key {
        let parameters = sigma.parameters().iter().map(|p| self.of_type(p)).collect();
        let result = self.fresh();
        self.function(parameters, result)
    }

    fn shape(&mut self, key: Key) -> Option<(Constructor, Vec<Key>)> {
        self.shapes[self.classes.find(key).0 as usize].clone()
    }

    #[recursive]
    fn unify(&mut self, a: Key, b: Key) -> Option<Key> {
        if self.classes.unioned(a, b) {
            return Some(a);
        }
        let (left, right) = (self.shape(a), self.shape(b));
        self.classes.union(a, b);
        self.shapes[self.classes.find(a).0 as usize] = left.clone().or(right.clone());
        if let Some(((c, xs), (d, ys))) = left.zip(right) {
            (c == d).then_some(())?;
            xs.into_iter().zip(ys).try_for_each(|(x, y)| self.unify(x, y).map(drop))?;
        }
        Some(a)
    }

    /// Whether `key` is a list of lists without end, as `x : x` would need. The program's types
    /// are finite, so only lists can be cyclic.
    fn contains_itself(&mut self, mut key: Key) -> bool {
        const DEEPEST_LIST: usize = 64;
        (0..DEEPEST_LIST).all(|_| match self.shape(key) {
            Some((Constructor::List, element)) => {
                key = element[0];
                true
            }
            _ => false,
        })
    }

    #[recursive]
    fn solve(&mut self, key: Key) -> Sort {
        match self.shape(key) {
            None | Some((Constructor::Number, _)) => Sort::Number,
            Some((Constructor::Bool, _)) => Sort::Bool,
            Some((Constructor::Str, _)) => Sort::Str,
            Some((Constructor::List, _)) => Sort::List,
            Some((Constructor::Function, parts)) => {
                Sort::Function(parts.into_iter().map(|part| self.solve(part)).collect())
            }
        }
    }

    #[recursive]
    fn constant(&mut self, value: &Value) -> Option<Key> {
        Some(match value {
            Value::Number(_) => self.make(Constructor::Number, vec![]),
            Value::Bool(_) => self.make(Constructor::Bool, vec![]),
            Value::Str(_) => self.make(Constructor::Str, vec![]),
            Value::List(list) => {
                let elements = list.iter().map(|e| self.constant(e)).collect::<Option<Vec<_>>>()?;
                self.operator(Op::List, &elements)?
            }
        })
    }

    #[recursive]
    fn expression(&mut self, e: &Expr, vars: &[Key]) -> Option<Key> {
        let mut all = |operands: &[Expr]| -> Option<Vec<Key>> {
            operands.iter().map(|e| self.expression(e, vars)).collect()
        };
        match e {
            Expr::Var(x) => Some(vars[x.index()]),
            Expr::Const(value) => self.constant(value),
            Expr::Op(op, operands, _) => all(operands).and_then(|sorts| self.operator(*op, &sorts)),
            Expr::Call(f, arguments) => {
                let (arguments, result) = (all(arguments)?, self.fresh());
                let used = self.function(arguments, result);
                self.unify(vars[f.index()], used).map(|_| result)
            }
        }
    }

    fn operator(&mut self, op: Op, operands: &[Key]) -> Option<Key> {
        let [number, truth] =
            [Constructor::Number, Constructor::Bool].map(|c| self.make(c, vec![]));
        let any = self.fresh();
        let list = self.make(Constructor::List, vec![any]);
        let (expected, result): (&[Key], Key) = match op {
            Op::If => (&[truth, any, any], any),
            Op::Or | Op::And | Op::Not => (&[truth], truth),
            Op::Eq | Op::Ne => (&[any], truth),
            Op::Lt | Op::Le | Op::Gt | Op::Ge => (&[number], truth),
            Op::Add | Op::Sub | Op::Mul | Op::Divide | Op::Div | Op::Mod | Op::Neg => {
                (&[number], number)
            }
            Op::Cons => (&[any, list], list),
            Op::Hd => (&[list], any),
            Op::Tl => (&[list], list),
            Op::List => (&[any], list),
        };
        let mut pairs = operands.iter().zip(expected.iter().cycle());
        pairs.try_for_each(|(&found, &wanted)| self.unify(found, wanted).map(drop)).map(|()| result)
    }
}
