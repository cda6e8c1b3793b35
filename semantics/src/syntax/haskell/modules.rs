//! A module's header and its imports (Haskell 2010, §5).

use super::Node;
use super::layout::Parser;
use super::lexer::Token;
use super::node::{is_constructor, outside};
use crate::diagnostic::{Checked, Diagnostic, Span};
use crate::syntax::Term;

impl Parser<'_> {
    /// `module M (…) where`, if it is there. In the tree, each module is called `Main`.
    pub(super) fn header(&mut self) -> Checked<()> {
        if !self.eat("module") {
            return Ok(());
        }
        let module = self.constructor()?;
        self.requalify(&module, "Main");
        let (start, mut depth) = (self.span(), 0);
        // What a program exports does not change what it prints.
        while depth > 0 || self.at("(") {
            match self.peek() {
                Token::Mark("(") => depth += 1,
                Token::Mark(")") => depth -= 1,
                Token::Mark("where" | "=") | Token::End => {
                    return Err(Diagnostic::at(start, "this list of exports is never closed"));
                }
                _ => {}
            }
            self.advance();
        }
        self.expect("where")
    }

    pub(super) fn import(&mut self, start: Span) -> Checked<(Node, Vec<Term>)> {
        let (qualified, place) = (self.eat("qualified"), self.span());
        let module = self.constructor()?;
        if module != "Prelude" {
            return Err(outside(start.to(place), format_args!("the `import` of `{module}`")));
        }
        if self.eat("as") {
            let alias = self.constructor()?;
            self.requalify(&alias, "Prelude");
        }
        let hiding = self.eat("hiding") || !self.at("(");
        let names = if self.at("(") { self.imported()? } else { Vec::new() };
        Ok((Node::Import { hiding, qualified }, names))
    }

    fn imported(&mut self) -> Checked<Vec<Term>> {
        let mut names = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            let start = self.span();
            if self.eat("..") {
                names.push(Node::Wildcard.at(start, []));
            } else if !self.eat(",") {
                let name = self.name(|_| true, "a name")?;
                let name =
                    if is_constructor(&name) { Node::Con } else { Node::Var }(name).at(start, []);
                let parts = if self.at("(") { self.nested(Self::imported)? } else { Vec::new() };
                names.push(match parts.is_empty() {
                    true => name,
                    false => self.finish(start, Node::Apply, [vec![name], parts].concat()),
                });
            }
        }
        Ok(names)
    }
}
