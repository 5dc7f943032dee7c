//! What a name can be bound to. A binding is only a number in some table, so scopes own nothing
//! that could refer back to them.

use brolga_abi::Primitive;
use brolga_tree::{GlobalId, LocalId};

use super::special::Special;

slotmap::new_key_type! {
    /// A top level: that of a program, of a library, or one made for `eval`.
    pub struct EnvironmentId;
    /// A macro, or anything else that exists only while code is expanded, such as a module.
    pub struct MacroId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    Local(LocalVariable),
    Pattern(PatternVariable),
    Global(GlobalId),
    Primitive(Primitive),
    Special(Special),
    Macro(MacroId),
    /// A name of a built-in library, which is not read until the name is used.
    Export(ExportId),
}

impl Binding {
    pub fn is_syntax(self) -> bool {
        matches!(self, Binding::Special(_) | Binding::Macro(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExportId(pub u32);

/// A number that is given out once, for whatever needs an identity. Later ones are greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Serial(pub u64);

impl Serial {
    pub fn take_next(&mut self) -> Serial {
        self.0 += 1;
        *self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalVariable {
    pub local: LocalId,
    /// The top-level form or transformer that binds it. No other can use it, and that is all the
    /// separation of phases that local variables need.
    pub unit: Serial,
}

/// A variable of a `syntax-case` pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternVariable {
    /// Holds the vector of what the clause's variables matched.
    pub matches: LocalVariable,
    pub slot: PatternSlot,
}

/// Where a variable stands in its pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternSlot {
    pub number: u32,
    /// How many ellipses follow it.
    pub depth: u32,
    /// The number of the first variable under the outermost of those ellipses.
    pub group: u32,
}
