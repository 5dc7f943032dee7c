//! The table of primitives, one file per area. A row reads
//!
//! ```text
//! Variant "scheme-name" rust_function (ParameterTypes) -> ResultType, Effect;
//! ```
//!
//! with `..Any` after the types if any number of arguments may follow. Every primitive is safe: it
//! checks its arguments, left to right. A name that starts with `%` is for the standard library's
//! own use, and error messages drop the `%`; any other is the standard procedure of that name.
//! The runtime implements every row. The compiler also has inline fast paths for some.
//!
//! `brolga doc` prints the comment directly above a public row, which opens with its signature.

mod control;
mod data;
mod elements;
mod eval;
mod foreign;
mod machine_numbers;
mod numbers;
mod ports;
mod system;
mod text;
mod threads;
mod types;
mod weak;

pub use machine_numbers::MAX_FIXNUM_SHIFT;
pub use types::Type;

use crate::Arity;

/// The most parameters a primitive can have: with the context, they fill the argument registers.
pub const MAX_PARAMETERS: usize = 5;

/// What a primitive does besides computing its result, given arguments of the listed types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It may read and allocate, but always succeeds and changes nothing.
    Pure,
    /// Like `Pure`, but it may fail, as on an index out of range.
    Partial,
    /// It may change objects or the outside world.
    Writes,
    /// It calls Scheme code, so each engine implements it and the runtime does not.
    Control,
}

/// One row of the table.
#[derive(Debug)]
pub struct Description {
    pub name: &'static str,
    /// The linker symbol of the runtime's implementation: `(context, arguments...) -> value`, or
    /// `(context, first: *const Word, count) -> value` if it is variadic.
    pub symbol: &'static str,
    pub parameters: &'static [Type],
    pub variadic: bool,
    pub result: Type,
    pub effect: Effect,
}

/// Collects the rows of the listed areas, then defines [`Primitive`] from them all.
macro_rules! define_primitives {
    ([$area:ident $($areas:ident)*] $($rows:tt)*) => {
        crate::$area!(define_primitives [$($areas)*] $($rows)*);
    };
    ([] $($variant:ident $name:literal $function:ident ($($parameter:ident),* $(..$rest:ident)?)
        -> $result:ident, $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Primitive {
            $($variant),*
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant),*];
        }

        const DESCRIPTIONS: &[Description] = &[$(Description {
            name: $name,
            symbol: concat!("brolga_primitive_", stringify!($function)),
            parameters: &[$(Type::$parameter),*],
            variadic: !<[Type]>::is_empty(&[$(Type::$rest)?]),
            result: Type::$result,
            effect: Effect::$effect,
        }),*];
    };
}

define_primitives!([
    control_primitives
    data_primitives
    number_primitives
    machine_number_primitives
    element_primitives
    text_primitives
    port_primitives
    thread_primitives
    stream_primitives
    weak_primitives
    foreign_primitives
    system_primitives
    eval_primitives
]);

impl Primitive {
    pub fn description(self) -> &'static Description {
        &DESCRIPTIONS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.description().name
    }

    pub fn arity(self) -> Arity {
        let Description { parameters, variadic, .. } = self.description();
        Arity { required: parameters.len(), rest: *variadic }
    }
}
