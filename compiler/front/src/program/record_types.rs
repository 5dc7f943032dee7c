//! Record types that a macro has put in its output, as nanopass's do.
//!
//! The type itself belongs to the interpreter that ran the transformer. But a nongenerative type is
//! the same wherever its definition is repeated, so the program gets the definition.

use brolga_abi::Primitive;
use brolga_source::Span;
use brolga_tree::{Constant, ConstantId, Expr};

use crate::output::TreeOutput;
use crate::output::code::primitive;
use crate::syntax::NongenerativeType;

impl TreeOutput {
    pub(super) fn record_type(&mut self, description: &NongenerativeType, span: Span) -> Expr {
        let NongenerativeType { name, parent, uid, is_sealed, is_opaque, fields } = description;
        let parent = match parent {
            Some(parent) => self.record_type(parent, span),
            None => self.constant(Constant::Boolean(false), span),
        };
        let mut specifications = Vec::new();
        for (name, is_mutable) in fields {
            let mutability = if *is_mutable { "mutable" } else { "immutable" };
            specifications.push(self.symbol_list([mutability, name.as_str()]));
        }
        let operands = [
            self.constant(Constant::Symbol(name.text().clone()), span),
            parent,
            self.constant(Constant::Symbol(uid.unique_text()), span),
            self.constant(Constant::Boolean(*is_sealed), span),
            self.constant(Constant::Boolean(*is_opaque), span),
            self.constant(Constant::Vector(specifications), span),
        ];
        primitive(Primitive::MakeRecordTypeDescriptor, operands, span)
    }

    fn symbol_list(&mut self, names: [&str; 2]) -> ConstantId {
        let mut list = self.add_constant(Constant::Null);
        for name in names.into_iter().rev() {
            let symbol = self.add_constant(Constant::Symbol(name.into()));
            list = self.add_constant(Constant::Pair(symbol, list));
        }
        list
    }
}
