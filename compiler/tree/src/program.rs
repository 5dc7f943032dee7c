//! A whole program, its libraries included, and the tables that its expressions index.

use std::ops::Index;
use std::sync::Arc;

use brolga_source::Span;

use crate::{Constant, ConstantId, Expr};

pub type Name = Arc<str>;

/// Each local is bound exactly once in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Name,
    pub span: Span,
    /// Whether a `SetLocal` names it.
    pub assigned: bool,
}

/// A top-level variable of the program or of a library.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    pub span: Span,
    /// Whether a `SetGlobal` names it, or more than one `Define`.
    pub assigned: bool,
    /// Whether it may be read or assigned before a `Define` of it has run. Doing so fails as
    /// `%check-assigned` does.
    pub maybe_early: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub locals: Vec<Local>,
    pub globals: Vec<Global>,
    pub constants: Vec<Constant>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Define(GlobalId, Expr),
    Run(Expr),
}

impl Item {
    pub fn global(&self) -> Option<GlobalId> {
        if let Item::Define(global, _) = self { Some(*global) } else { None }
    }

    pub fn value(&self) -> &Expr {
        let (Item::Define(_, value) | Item::Run(value)) = self;
        value
    }

    pub fn value_mut(&mut self) -> &mut Expr {
        let (Item::Define(_, value) | Item::Run(value)) = self;
        value
    }
}

/// Library procedures that the engines call of their own accord.
#[derive(Clone, Copy, Debug)]
pub struct Hooks {
    /// Takes the description of a primitive's failure, and raises it. Never returns.
    pub raise_fault: GlobalId,
    /// Takes a procedure made by the interpreter and a list of arguments, and makes the call.
    /// Present only in programs that use `eval`.
    pub apply_interpreted: Option<GlobalId>,
}

/// The items run in order. Standard definitions that the program cannot reach are absent.
#[derive(Clone, Debug)]
pub struct Program {
    pub tables: Tables,
    pub items: Vec<Item>,
    pub hooks: Hooks,
}

impl Index<LocalId> for Tables {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }
}

impl Index<GlobalId> for Tables {
    type Output = Global;

    fn index(&self, id: GlobalId) -> &Global {
        &self.globals[id.0 as usize]
    }
}

impl Index<ConstantId> for Tables {
    type Output = Constant;

    fn index(&self, id: ConstantId) -> &Constant {
        &self.constants[id.0 as usize]
    }
}
