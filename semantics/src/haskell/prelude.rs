//! The Prelude, which is checked once in a process and then shared by every program.

use super::Program;
use super::check::{Scope, check_prelude};
use super::syntax::{Dialect, parse_as};
use crate::diagnostic::Span;
use crate::limits::Limits;
use std::sync::LazyLock;

#[derive(Debug)]
pub(super) struct Prelude {
    pub(super) program: Program,
    pub(super) scope: Scope,
}

pub(super) fn prelude() -> &'static Prelude {
    static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
        let text = include_str!("Prelude.hs");
        let mut term =
            parse_as(text, Dialect::Prelude, &Limits::default()).expect("the Prelude parses");
        // A span would be taken for a place in the user's file.
        let mut pending = vec![&mut term];
        while let Some(term) = pending.pop() {
            term.span = Span::default();
            pending.extend(term.operands.iter_mut());
        }
        let (program, scope) = check_prelude(&term).expect("the Prelude is well typed");
        Prelude { program, scope }
    });
    &PRELUDE
}

/// What the subset lacks, if GHC's Prelude has `name` and ours does not.
pub(super) fn lacking(name: &str) -> Option<&'static str> {
    const LACKING: [(&str, &str); 6] = [
        (
            "floating-point or fractional arithmetic",
            "Double Float Rational Fractional Floating RealFrac RealFloat / ** ^^ recip pi exp log \
             sqrt logBase sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh truncate \
             round ceiling floor properFraction fromRational toRational realToFrac isNaN isInfinite",
        ),
        (
            "input or output other than `main = print …`",
            "IO FilePath IOError print putStr putStrLn putChar getLine getChar getContents interact \
             readFile writeFile appendFile readLn readIO ioError userError",
        ),
        (
            "programming with monads and functors",
            "Monad Functor Applicative Foldable Traversable MonadFail >>= >> =<< return fail fmap \
             <$> <$ <*> <* *> pure mapM mapM_ sequence sequence_ sequenceA traverse foldMap",
        ),
        ("parsing by the class `Read`", "Read ReadS read reads readsPrec readList readParen lex"),
        ("programming with monoids", "Semigroup Monoid <> mempty mappend mconcat"),
        ("unsigned arithmetic", "Word"),
    ];
    LACKING
        .into_iter()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|(what, _)| what)
}
