//! The forms of the Haskell subset and of ZOIL.

use super::{Writer, variant_name};
use educt_semantics::haskell::syntax::Node;
use serde_json::{Value, json};

impl Writer {
    pub(super) fn haskell(&mut self, node: &Node) -> &mut Self {
        let fields = match node {
            Node::Import { hiding, qualified } => {
                json!({ "hiding": hiding, "qualified": qualified })
            }
            Node::Data(head) => json!({
                "name": head.name.as_str(),
                "parameters": Vec::from_iter(head.parameters.iter().map(|a| a.as_str())),
                "newtype": head.is_newtype,
                "deriving": Vec::from_iter(head.deriving.iter().map(|class| class.as_str())),
            }),
            Node::Constructor(name, notation) => {
                json!({ "name": name.as_str(), "notation": variant_name(notation) })
            }
            Node::Field(label) => json!({ "name": label.as_deref() }),
            Node::Fixity(name, fixity) => json!({
                "name": name.as_str(),
                "associativity": variant_name(&fixity.associativity),
                "precedence": fixity.precedence,
            }),
            Node::Extension(name)
            | Node::Synonym(name)
            | Node::Signature(name)
            | Node::Class(name)
            | Node::Clause(name)
            | Node::Var(name)
            | Node::Con(name)
            | Node::Infix(name)
            | Node::LeftSection(name)
            | Node::RightSection(name)
            | Node::Assign(name)
            | Node::As(name) => json!({ "name": name.as_str() }),
            Node::Integer(n) => json!({ "value": n.to_string() }),
            Node::Char(code) => json!({ "value": code }),
            Node::Text(codes) => json!({ "value": **codes }),
            Node::Range { then, to } => json!({ "then": then, "to": to }),
            _ => Value::Null,
        };
        self.form(&variant_name(node));
        let fields = fields.as_object().into_iter().flatten();
        fields.fold(self, |writer, (key, value)| writer.field(key, value))
    }
}
