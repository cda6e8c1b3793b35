//! Fills templates, with brackets where the dialect's precedence needs them.

use super::{Node, Part};
use crate::program::dialect::Rules;
use crate::program::dialect::form::Kind;
use crate::program::dialect::grammar::{Next, Phrase, Place};
use crate::program::dialect::template::Hole;
use educt_semantics::diagnostic::{Checked, Diagnostic};
use recursive::recursive;

/// A template that repeats an operand doubles the text at each level of nesting.
const LONGEST_TEXT: usize = 32 << 20;

pub(super) fn print(rules: &Rules, program: &Node) -> Checked<String> {
    let text = rules.prelude.clone();
    let mut printer = Printer { rules, text, margin: String::new(), is_at_operand: false };
    printer.node(program, Place::FREE)?;
    printer.text.extend((!printer.text.ends_with('\n')).then_some('\n'));
    Ok(printer.text)
}

struct Printer<'d> {
    rules: &'d Rules,
    text: String,
    /// What each new line starts with.
    margin: String,
    /// Whether the next text is the start of an operand.
    is_at_operand: bool,
}

impl<'d> Printer<'d> {
    fn verbatim(&mut self, text: &str) {
        // `-` and `-1` must not run together as `--`.
        let is_symbol = |c| "+-*/<>=!&|~^%".contains(c);
        if !text.is_empty()
            && std::mem::take(&mut self.is_at_operand)
            && self.text.ends_with(is_symbol)
            && text.starts_with(is_symbol)
        {
            self.text.push(' ');
        }
        self.text += text;
    }

    fn put(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            self.verbatim(line);
            if line.ends_with('\n') {
                self.text += &self.margin;
            }
        }
    }

    fn phrase(&self, kind: Kind, node: &Node) -> &'d Phrase {
        let phrases = self.rules.forms.all(kind);
        &phrases[node.dice.spelling(phrases.len())]
    }

    #[recursive]
    fn node(&mut self, node: &Node, place: Place) -> Checked<()> {
        if self.text.len() > LONGEST_TEXT {
            return Err(Diagnostic::new(format!("the text is over {} MiB", LONGEST_TEXT >> 20))
                .hint("if a template repeats an operand, call a function of the prelude instead"));
        }
        let phrase = self.phrase(node.kind, node);
        // What an `argument` makes of an expression need not be one.
        let is_spare = node.kind != Kind::Argument && node.dice.adds_brackets();
        if !node.kind.is_expression() || place.takes(phrase.fixity) && !is_spare {
            return self.bare(node, phrase, place.next);
        }
        let brackets = &self.phrase(Kind::Brackets, node).template;
        for (before, _) in &brackets.holes {
            self.put(before);
            self.bare(node, phrase, Next::Stop)?;
        }
        self.put(&brackets.end);
        Ok(())
    }

    fn bare(&mut self, node: &Node, phrase: &Phrase, next: Next) -> Checked<()> {
        let (template, outer) = (&phrase.template, self.margin.len());
        let mut indent = "";
        for index in 0..=template.holes.len() {
            let text = template.text(index);
            self.spaced(node, text, index, template.holes.len());
            let Some((_, hole)) = template.holes.get(index) else { break };
            // A filling of several lines is indented like the line of its placeholder.
            if let Some((_, line)) = text.rsplit_once('\n') {
                indent = &line[..line.len() - line.trim_start().len()];
            }
            self.margin += indent;
            let place = phrase.places[index];
            let next = if place.next == Next::Outer { next } else { place.next };
            self.fill(node, hole, Place { next, ..place })?;
            self.margin.truncate(outer);
        }
        Ok(())
    }

    /// The text before hole `index` of `holes`. In an operator, the space before an operand may vary.
    fn spaced(&mut self, node: &Node, text: &str, index: usize, holes: usize) {
        let gaps = &self.rules.gaps;
        match text.strip_suffix(' ') {
            Some(text) if index < holes && matches!(node.kind, Kind::Op(_)) => {
                self.put(text);
                self.put(&gaps[node.dice.gap(index, gaps.len())]);
            }
            _ => self.put(text),
        }
    }

    fn fill(&mut self, node: &Node, hole: &Hole, place: Place) -> Checked<()> {
        match node.parts.iter().find(|(slot, _)| *slot == hole.slot) {
            Some((_, Part::Text(text))) => self.verbatim(text),
            Some((_, Part::Nodes(nodes))) => {
                for (index, operand) in nodes.iter().enumerate() {
                    self.put(if index == 0 { "" } else { &hole.separator });
                    self.is_at_operand |= operand.kind.is_expression();
                    self.node(operand, place)?;
                }
            }
            None => {}
        }
        Ok(())
    }
}
