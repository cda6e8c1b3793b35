//! Prints a lazy value as `show` does, as far as it is defined and to a depth. Every evaluator
//! prints through this, so they differ only if their values do.

use super::primitive::{Scalar, stuck};
use super::syntax::escape;
use super::types::{Con, DataTypes, Ground, Grounds, Type, TypeCon};
use crate::budget::{Budget, Limit, Meter};
use crate::observation::{Observation, Shown};
use crate::outcome::{Bottom, Outcome, Reason};
use recursive::recursive;
use std::fmt::Write;

/// How `main` prints its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// By `show`, at this type.
    Shown(Type),
    /// As it is, being a string.
    Text,
}

/// The outermost part of a defined value. A `newtype` has no constructor here.
pub enum Head<T> {
    /// A number or a character.
    Scalar(Scalar),
    /// A constructor and its fields.
    Data(Con, Vec<T>),
    /// A function.
    Function,
}

/// An evaluator's lazy values.
pub trait Heap {
    /// A value that may not have been computed yet.
    type Thunk: Clone;

    /// Computes the outermost part of a value.
    fn head(&mut self, thunk: &Self::Thunk) -> Result<Head<Self::Thunk>, Bottom>;
}

/// With no [`Budget::depth`], a value with more parts than this is printed as if it were infinite.
pub const MOST_PARTS: u64 = 1 << 20;

/// The outcome of a program whose value is `root`.
pub fn observe<H: Heap>(
    heap: &mut H,
    root: &H::Thunk,
    output: &Output,
    data: &DataTypes,
    meter: &Meter,
) -> Outcome {
    let mut printer = Printer::new(heap, data, meter);
    let mut print = |depth, parts| {
        (printer.shown, printer.parts, printer.flaw) = (Shown::default(), parts, None);
        match output {
            Output::Text => printer.list(root, Style::Text, depth),
            Output::Shown(t) => {
                let t = printer.grounds.of(t, &|_| Ground::UNIT);
                printer.value(root, t, 0, depth)
            }
        }
    };
    let ended = match meter.budget().depth {
        Some(depth) => print(depth, u64::MAX),
        None => match print(usize::MAX, MOST_PARTS) {
            Err(Limit::Depth) => print(Budget::INFINITE_DEPTH, u64::MAX),
            ended => ended,
        },
    };
    let Printer { mut shown, flaw, .. } = printer;
    match (ended, flaw) {
        (Ok(()), Some(reason)) if shown.text == "_" => Outcome::Undefined(reason),
        (Ok(()), flaw) => {
            if *output == Output::Text && shown.text.ends_with('\n') {
                shown.text.truncate(shown.text.trim_end_matches('\n').len());
            }
            shown.flaw = flaw.map(|reason| reason.message.into_owned());
            Outcome::Value(Observation::Shown(Box::new(shown)))
        }
        (Err(limit), _) if shown.text.is_empty() => limit.into(),
        (Err(limit), _) => {
            shown.elide();
            Outcome::Unknown(limit, Observation::Shown(Box::new(shown)))
        }
    }
}

/// Reads an outcome as it is printed: in an `expect:` comment, or by another implementation.
pub fn read_outcome(text: &str) -> Outcome {
    match text {
        "undefined" | "_" => Outcome::undefined(),
        "unknown" => Limit::Fuel.into(),
        _ => Outcome::Value(Observation::Shown(Box::new(Shown::read(text)))),
    }
}

/// The ⊥ of `error message`, with as much of the message as is defined.
pub fn error<H: Heap>(heap: &mut H, message: &H::Thunk, data: &DataTypes, meter: &Meter) -> Bottom {
    const LONGEST: usize = 200;
    let mut printer = Printer::new(heap, data, meter);
    // Whatever stops the message, the value is ⊥.
    _ = printer.list(message, Style::Text, LONGEST);
    stuck(format!("`error` was called: {}", printer.shown.text))
}

#[derive(Clone, Copy)]
enum Style {
    Elements(Ground),
    String,
    Text,
}

struct Printer<'a, H> {
    heap: &'a mut H,
    data: &'a DataTypes,
    meter: &'a Meter,
    grounds: Grounds,
    shown: Shown,
    /// How many more parts may be printed.
    parts: u64,
    /// Why the first undefined part is so.
    flaw: Option<Reason>,
}

impl<'a, H: Heap> Printer<'a, H> {
    fn new(heap: &'a mut H, data: &'a DataTypes, meter: &'a Meter) -> Self {
        let (grounds, shown) = Default::default();
        Self { heap, data, meter, grounds, shown, parts: u64::MAX, flaw: None }
    }

    fn put(&mut self, text: impl std::fmt::Display) {
        write!(self.shown.text, "{text}").expect("writing to a string cannot fail");
    }

    fn count_part(&mut self) -> Result<(), Limit> {
        self.parts = self.parts.checked_sub(1).ok_or(Limit::Depth)?;
        self.meter.spend(1)?;
        self.meter.allocate(16)
    }

    /// The head of a part, or `None` if it is ⊥.
    fn head(&mut self, thunk: &H::Thunk) -> Result<Option<Head<H::Thunk>>, Limit> {
        match self.heap.head(thunk) {
            Ok(head) => Ok(Some(head)),
            Err(Bottom::Certain(reason)) => {
                self.flaw.get_or_insert(*reason);
                Ok(None)
            }
            Err(Bottom::Exhausted(limit)) => Err(limit),
            Err(Bottom::Approximant) => Err(Limit::Fuel),
        }
    }

    fn hole(&mut self, text: &str) {
        self.flaw.get_or_insert_with(|| {
            Reason::new(crate::outcome::Cause::Operator, "the value is not of its type")
        });
        self.put(text);
    }

    #[recursive]
    fn value(
        &mut self,
        thunk: &H::Thunk,
        t: Ground,
        precedence: u8,
        depth: usize,
    ) -> Result<(), Limit> {
        let (meter, data, arguments) = (self.meter, self.data, self.grounds.arguments(t));
        let _frame = meter.frame()?;
        self.count_part()?;
        let head = match (t.0, arguments.as_slice()) {
            (TypeCon::LIST, [Ground(TypeCon::CHAR, ..)]) => {
                return self.list(thunk, Style::String, depth);
            }
            (TypeCon::LIST, [element]) => {
                return self.list(thunk, Style::Elements(*element), depth);
            }
            _ if data[t.0].is_newtype => {
                Some(Head::Data(data[t.0].constructors[0], vec![thunk.clone()]))
            }
            _ => self.head(thunk)?,
        };
        match head {
            Some(Head::Scalar(Scalar::Int(c))) if t.0 == TypeCon::CHAR => {
                self.put('\'');
                escape(&mut self.shown.text, None, c as u32, '\'');
                self.put('\'');
            }
            Some(Head::Scalar(scalar)) => {
                let n = match scalar {
                    Scalar::Int(n) => n.into(),
                    Scalar::Integer(n) => n,
                };
                meter.spend(n.words())?;
                if n.is_negative() && precedence > 6 {
                    self.put(format_args!("({n})"))
                } else {
                    self.put(n)
                }
            }
            Some(Head::Data(_, fields)) if depth == 0 && !fields.is_empty() => self.shown.elide(),
            Some(Head::Data(con, fields)) if data[con].data == t.0 => {
                let shape = data[con].shape();
                let [open, close] =
                    if precedence > shape.precedence { ["(", ")"] } else { ["", ""] };
                self.put(open);
                for ((thunk, field), text) in fields.iter().zip(&data[con].fields).zip(&shape.texts)
                {
                    let t = self.grounds.of(&field.of, &|i| arguments[i as usize]);
                    self.put(text);
                    self.value(thunk, t, shape.inner, depth - 1)?;
                }
                self.put(format_args!("{}{close}", shape.texts[fields.len()]));
            }
            _ => self.hole("_"),
        }
        Ok(())
    }

    /// Each element of a list lies one level deeper than the one before.
    fn list(&mut self, thunk: &H::Thunk, style: Style, depth: usize) -> Result<(), Limit> {
        let [open, comma, close, undefined_tail] = match style {
            Style::Elements(_) => ["[", ",", "]", "] ++ _"],
            Style::String => ["\"", "", "\"", "\" ++ _"],
            Style::Text => ["", "", "", "_"],
        };
        let (mut rest, mut previous) = (thunk.clone(), None);
        for count in 0.. {
            let head = self.head(&rest)?;
            let Some(Head::Data(Con::CONS | Con::NIL, fields)) = head else {
                self.hole(if count == 0 { "_" } else { undefined_tail });
                return Ok(());
            };
            self.put(if count == 0 {
                open
            } else if fields.is_empty() {
                ""
            } else {
                comma
            });
            let [first, tail] = fields.as_slice() else { break };
            if count == depth {
                self.shown.elide();
                break;
            }
            if let Style::Elements(t) = style {
                self.value(first, t, 0, depth - count - 1)?;
            } else {
                self.count_part()?;
                match (self.head(first)?, style) {
                    (Some(Head::Scalar(Scalar::Int(c))), Style::Text) => {
                        self.put(char::from_u32(c as u32).unwrap_or(char::REPLACEMENT_CHARACTER));
                    }
                    (Some(Head::Scalar(Scalar::Int(c))), _) => {
                        escape(&mut self.shown.text, previous.replace(c as u32), c as u32, '"');
                    }
                    _ => self.hole("\\_"),
                }
            }
            rest = tail.clone();
        }
        self.put(close);
        Ok(())
    }
}
