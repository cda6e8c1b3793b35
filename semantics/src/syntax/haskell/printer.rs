//! Prints terms so that both our parser and GHC read them again. Inner blocks have braces, and an
//! operand that is not an application has brackets, so neither layout nor fixity can mislead.

use super::node::{is_operator, node, prefix};
use super::{DataHead, Node, Notation, escape};
use crate::syntax::Term;
use recursive::recursive;
use std::fmt::{Display, Write};

/// The text of a term. A whole program ends with a newline.
pub fn print(term: &Term) -> String {
    let mut printer = Printer { text: String::new(), indent: 0 };
    printer.bare(term);
    printer.text
}

struct Printer {
    text: String,
    indent: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Typed,
    /// It may extend as far right as it can.
    Open,
    Infix,
    Application,
    /// It can be an argument, but not follow another sign.
    Signed,
    Atom,
}

fn level(term: &Term) -> Level {
    match node(term) {
        Some((Node::Typed, _)) => Level::Typed,
        Some((Node::Lambda | Node::Let | Node::If | Node::Case, _)) => Level::Open,
        Some((Node::Infix(_) | Node::Negate, _)) => Level::Infix,
        Some((Node::Integer(n), _)) if n.is_negative() => Level::Infix,
        Some((Node::Apply, _)) => Level::Application,
        Some((Node::Lazy | Node::Bang | Node::As(_), _)) => Level::Signed,
        _ => Level::Atom,
    }
}

fn infix(name: &str) -> String {
    if is_operator(name) { name.into() } else { format!("`{name}`") }
}

impl Printer {
    fn put(&mut self, text: impl Display) -> &mut Self {
        write!(self.text, "{text}").expect("writing to a string cannot fail");
        self
    }

    fn at(&mut self, term: &Term, least: Level) -> &mut Self {
        if level(term) < least { self.put('(').bare(term).put(')') } else { self.bare(term) }
    }

    fn open(&mut self, term: &Term) -> &mut Self {
        self.at(term, Level::Open)
    }

    fn list(&mut self, terms: &[Term], separator: &str, least: Level) -> &mut Self {
        for (i, term) in terms.iter().enumerate() {
            self.put(if i == 0 { "" } else { separator }).at(term, least);
        }
        self
    }

    fn commas(&mut self, terms: &[Term]) -> &mut Self {
        self.list(terms, ", ", Level::Open)
    }

    fn arguments(&mut self, terms: &[Term]) -> &mut Self {
        terms.iter().fold(self, |printer, term| printer.put(' ').at(term, Level::Signed))
    }

    fn block(&mut self, terms: &[Term]) -> &mut Self {
        const DEEPEST_INDENT: usize = 32;
        let is_short = |term: &Term| term.subterms().nth(12).is_none();
        if terms.len() <= 2 && terms.iter().all(is_short) {
            return self.put("{ ").list(terms, "; ", Level::Open).put(" }");
        }
        self.indent += 1;
        let line = format!("\n{}", "  ".repeat(self.indent.min(DEEPEST_INDENT)));
        self.put('{').put(&line).list(terms, &format!(";{line}"), Level::Open).put(" }");
        self.indent -= 1;
        self
    }

    fn right_side(&mut self, term: &Term, equals: &str) -> &mut Self {
        match node(term) {
            Some((Node::Where, [body, locals @ ..])) => {
                self.right_side(body, equals).put(" where ").block(locals)
            }
            Some((Node::Guards, guards)) => {
                guards.iter().fold(self, |printer, guard| match guard.operands.split_first() {
                    Some((e, qualifiers)) => printer
                        .put(" | ")
                        .list(qualifiers, ", ", Level::Infix)
                        .right_side(e, equals),
                    None => printer,
                })
            }
            _ => self.put(format_args!(" {equals} ")).open(term),
        }
    }

    fn qualified(&mut self, t: &Term, context: &[Term]) -> &mut Self {
        self.put(" :: ");
        if !context.is_empty() {
            self.put('(').commas(context).put(") => ");
        }
        self.bare(t)
    }

    fn quoted(&mut self, codes: &[u32], quote: char) -> &mut Self {
        self.put(quote);
        for (i, &c) in codes.iter().enumerate() {
            escape(&mut self.text, codes[..i].last().copied(), c, quote);
        }
        self.put(quote)
    }

    fn data(&mut self, head: &DataHead, constructors: &[Term]) -> &mut Self {
        self.put(if head.is_newtype { "newtype " } else { "data " }).put(&head.name);
        head.parameters.iter().for_each(|a| _ = self.put(' ').put(a));
        self.put(if constructors.is_empty() { "" } else { " = " }).list(
            constructors,
            " | ",
            Level::Open,
        );
        match head.deriving.as_slice() {
            [] => self,
            classes => self.put(" deriving (").put(classes.join(", ")).put(')'),
        }
    }

    #[recursive]
    fn bare(&mut self, term: &Term) -> &mut Self {
        use Level::{Application, Atom, Infix, Signed};
        let Some(form) = node(term) else {
            // GHC wants pragmas first, and then imports.
            let rank = |t: &&Term| match node(t) {
                Some((Node::Extension(_), _)) => 0,
                Some((Node::Import { .. }, _)) => 1,
                _ => 2,
            };
            let mut declarations: Vec<_> = term.operands.iter().collect();
            declarations.sort_by_key(rank);
            return declarations.into_iter().fold(self, |printer, d| printer.bare(d).put('\n'));
        };
        match form {
            (Node::Extension(name), _) => self.put(format_args!("{{-# LANGUAGE {name} #-}}")),
            (&Node::Import { hiding, qualified }, names) => {
                self.put(if qualified { "import qualified Prelude" } else { "import Prelude" });
                self.put(if hiding { " hiding (" } else { " (" });
                for (i, name) in names.iter().enumerate() {
                    self.put(if i == 0 { "" } else { ", " });
                    match name.operands.as_slice() {
                        [t, all] if matches!(node(all), Some((Node::Wildcard, _))) => {
                            self.bare(t).put(" (..)")
                        }
                        [t, parts @ ..] => self.bare(t).put(" (").commas(parts).put(')'),
                        [] => self.bare(name),
                    };
                }
                self.put(')')
            }
            (Node::Data(head), constructors) => self.data(head, constructors),
            (Node::Constructor(name, Notation::Infix), [a, b]) => {
                self.bare(a).put(format_args!(" {} ", infix(name))).bare(b)
            }
            (Node::Constructor(name, Notation::Record), fields) => {
                self.put(prefix(name)).put(" { ").commas(fields).put(" }")
            }
            (Node::Constructor(name, _), fields) => self.put(prefix(name)).arguments(fields),
            (Node::Field(Some(label)), [t]) => self.put(prefix(label)).qualified(t, &[]),
            (Node::Field(None), [t]) => self.at(t, Signed),
            (Node::Synonym(name), [parameters @ .., t]) => {
                self.put("type ").put(name).arguments(parameters).right_side(t, "=")
            }
            (Node::Signature(x), [t, context @ ..]) => self.put(prefix(x)).qualified(t, context),
            (Node::Fixity(name, fixity), _) => self.put(format_args!("{fixity} {}", infix(name))),
            (Node::Clause(f), [patterns @ .., body]) => {
                self.put(prefix(f)).arguments(patterns).right_side(body, "=")
            }
            (Node::Bind, [p, body]) => self.at(p, Application).right_side(body, "="),
            (Node::Alternative, [p, body]) => self.at(p, Infix).right_side(body, "->"),
            (Node::Generator, [p, e]) => self.at(p, Infix).put(" <- ").at(e, Infix),
            (Node::Locals, declarations) => self.put("let ").block(declarations),
            (Node::Var(name) | Node::Con(name), _) => self.put(prefix(name)),
            (Node::Integer(n), _) => self.put(n),
            (Node::Char(c), _) => self.quoted(&[*c], '\''),
            (Node::Text(codes), _) => self.quoted(codes, '"'),
            (Node::Apply, [f, arguments @ ..]) => self.at(f, Application).arguments(arguments),
            (Node::Infix(name), [a, b]) => {
                let chains = (name == "->" || name == ":") && b.form == term.form;
                self.at(a, Application).put(format_args!(" {} ", infix(name)));
                self.at(b, if chains { Infix } else { Application })
            }
            (Node::Negate, [a]) => self.put('-').at(a, Application),
            (Node::LeftSection(name), [a]) => {
                self.put('(').at(a, Application).put(format_args!(" {})", infix(name)))
            }
            (Node::RightSection(name), [a]) => {
                self.put(format_args!("({} ", infix(name))).at(a, Application).put(')')
            }
            (Node::Lambda, [patterns @ .., e]) => {
                let gap =
                    if patterns.first().is_some_and(|p| level(p) == Signed) { " " } else { "" };
                self.put('\\').put(gap).list(patterns, " ", Signed).put(" -> ").open(e)
            }
            (Node::Let, [e, declarations @ ..]) => {
                self.put("let ").block(declarations).put(" in ").open(e)
            }
            (Node::If, [a, b, c]) => {
                self.put("if ").open(a).put(" then ").open(b).put(" else ").open(c)
            }
            (Node::Case, [e, alternatives @ ..]) => {
                self.put("case ").open(e).put(" of ").block(alternatives)
            }
            (Node::Tuple, parts) => self.put('(').commas(parts).put(')'),
            (Node::List, parts) => self.put('[').commas(parts).put(']'),
            (&Node::Range { then, .. }, parts) => {
                let (first, last) = parts.split_at(parts.len().min(1 + usize::from(then)));
                self.put('[').commas(first).put(" ..").arguments(last).put(']')
            }
            (Node::Comprehension, [e, qualifiers @ ..]) => {
                self.put('[').at(e, Infix).put(" | ").list(qualifiers, ", ", Infix).put(']')
            }
            (Node::Typed, [e, t, context @ ..]) => self.at(e, Infix).qualified(t, context),
            (Node::Record, [e, fields @ ..]) => {
                self.at(e, Atom).put(" { ").commas(fields).put(" }")
            }
            (Node::Assign(label), [e]) => self.put(prefix(label)).put(" = ").open(e),
            (Node::As(x), [p]) => self.put(x).put('@').at(p, Atom),
            (Node::Lazy, [p]) => self.put('~').at(p, Atom),
            (Node::Bang, [p]) => self.put('!').at(p, Atom),
            // The wildcard, or a term that the check would refuse.
            _ => self.put('_'),
        }
    }
}
