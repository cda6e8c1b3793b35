//! Variables of core trees, and the names they print with.

use crate::diagnostic::{Checked, Diagnostic, Span};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

/// A name as written. Cloning one is cheap.
pub type Name = smol_str::SmolStr;

/// A variable: a dense index into its program's [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    /// The index for tables of variables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The variables of a program. Two may have one name: identity is the index, so making a fresh
/// variable is cheap and nothing can be captured. Printing goes through [`Names::distinct`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names(pub(crate) Vec<Name>);

impl Names {
    /// A new variable, whatever its name.
    pub fn fresh(&mut self, name: impl Into<Name>) -> Var {
        self.0.push(name.into());
        Var(self.0.len() as u32 - 1)
    }

    /// How many variables there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Every variable.
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + use<> {
        (0..self.0.len() as u32).map(Var)
    }

    /// Renames any other variable that has the name of one of `inputs`, so that an input is still
    /// known by its name after printing.
    pub fn reserve(&mut self, inputs: &[Var]) {
        let reserved: FxHashMap<Name, Var> = inputs.iter().map(|&x| (self[x].clone(), x)).collect();
        for var in self.vars() {
            while reserved.get(&self[var]).is_some_and(|&input| input != var) {
                self.0[var.index()] = format_smolstr!("{}_", self[var]);
            }
        }
    }

    /// Refuses two variables with one name. `spans` says where each variable is introduced.
    pub(crate) fn refuse_reuse(&self, spans: impl Iterator<Item = Span>) -> Checked<()> {
        let mut seen = FxHashMap::default();
        self.0.iter().zip(spans).try_for_each(|(name, span)| match seen.insert(name, span) {
            None => Ok(()),
            Some(first) => Err(Diagnostic::new(format!("the name `{name}` is reused"))
                .label(span, "here")
                .label(first, "and here")),
        })
    }
}

impl std::ops::Index<Var> for Names {
    type Output = Name;
    #[inline]
    fn index(&self, var: Var) -> &Name {
        &self.0[var.index()]
    }
}

/// The variable `result` of a set of equations.
pub fn find_result(scope: &FxHashMap<&str, Var>) -> Checked<Var> {
    scope.get("result").copied().ok_or_else(|| {
        let misspelt = scope
            .keys()
            .filter(|name| {
                name.len() < 9 && strsim::osa_distance(&name.to_lowercase(), "result") < 3
            })
            .min();
        Diagnostic::new("the program does not define `result`").hint(match misspelt {
            Some(name) => format!("it defines `{name}`; did you mean `result`?"),
            None => "a program means what `result` means: add `result = …`".to_owned(),
        })
    })
}

/// A stem and a number, such as `x3`.
pub fn numbered(stem: &str, number: usize) -> Name {
    format_smolstr!("{stem}{number}")
}
