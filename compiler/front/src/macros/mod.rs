//! Macros as data: patterns, templates, and the table of what each keyword stands for.

pub mod pattern;
pub mod rules;
pub mod template;

use std::rc::Rc;

use brolga_tree::Expr;
use rustc_hash::FxHashMap;
use slotmap::SlotMap;

use crate::names::environment::Moment;
use crate::syntax::binding::{Binding, MacroId};
use crate::syntax::scope::Scope;
use crate::syntax::symbol::SyntaxSymbol;
use crate::syntax::{HeldObject, Syntax};
use pattern::Pattern;
use rules::SyntaxRule;
use template::Template;

#[derive(Default)]
pub struct Macros {
    pub table: SlotMap<MacroId, Macro>,
    /// What `define-property` has attached to a binding, by the binding of its key.
    pub properties: FxHashMap<Property, MacroId>,
}

pub type Property = (Binding, Binding);

pub struct Macro {
    /// The expression that gives the transformer.
    pub specification: Syntax,
    pub scope: Scope,
    pub moment: Moment,
    pub transformer: Transformer,
    /// Whether it has more names than one, so that redefining one does not free it.
    pub is_shared: bool,
}

#[derive(Clone)]
pub enum Transformer {
    /// Nothing has been done with the specification yet.
    Unexamined,
    Rules(Rc<[SyntaxRule]>),
    /// A `lambda` that is not evaluated until the macro is used.
    Code(Rc<Expr>),
    Value(HeldObject),
    Module(Exports),
    /// Its definition had an error. Its uses mean nothing, so they add no more.
    Faulty,
}

/// The names that a library or module gives.
pub type Exports = Rc<[(SyntaxSymbol, Binding)]>;

/// A constant of code that works on syntax objects.
pub struct Literal {
    pub kind: LiteralKind,
    /// Where it was written.
    pub scope: Scope,
}

pub enum LiteralKind {
    /// With the number of its variables.
    Pattern(Pattern, usize),
    Template(Template),
    /// A list of the program's own forms, which are left for `eval`.
    Source(Syntax),
}
