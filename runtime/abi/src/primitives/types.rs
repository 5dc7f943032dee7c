//! The types that rows of the primitive table mention.

/// What a primitive requires of an argument, or promises of its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Any,
    /// The result of a primitive that always fails or exits.
    Never,
    Unspecified,
    Boolean,
    Char,
    Symbol,
    RecordType,
    Fixnum,
    /// A fixnum that is not negative.
    Index,
    /// A fixnum from 0 to 255.
    Byte,
    Flonum,
    ExactInteger,
    /// Exact or not.
    Integer,
    Real,
    Number,
    Pair,
    Vector,
    String,
    Bytevector,
    Procedure,
    Port,
}

impl Type {
    /// Completes "expected ..." in an error message.
    pub const fn noun(self) -> &'static str {
        match self {
            Type::Any => "any value",
            Type::Never => "no value",
            Type::Unspecified => "an unspecified value",
            Type::Boolean => "a boolean",
            Type::Char => "a character",
            Type::Symbol => "a symbol",
            Type::RecordType => "a record type",
            Type::Fixnum => "a small exact integer",
            Type::Index => "a small non-negative exact integer",
            Type::Byte => "an exact integer from 0 to 255",
            Type::Flonum => "an inexact real number",
            Type::ExactInteger => "an exact integer",
            Type::Integer => "an integer",
            Type::Real => "a real number",
            Type::Number => "a number",
            Type::Pair => "a pair",
            Type::Vector => "a vector",
            Type::String => "a string",
            Type::Bytevector => "a bytevector",
            Type::Procedure => "a procedure",
            Type::Port => "a port",
        }
    }
}
