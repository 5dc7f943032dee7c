//! The implementations of the primitive table, one module per area.
//!
//! A row's function takes the runtime and one [`View`] per parameter (or, if variadic, a slice of
//! all the arguments). It returns anything that converts to a [`Value`], or an [`Outcome`] of it.
//! `implement_primitives!` wraps it in the checks and the C entry point that both engines call.

pub mod data;
mod elements;
mod foreign;
mod machine_numbers;
pub mod numbers;
pub mod ports;
pub(crate) mod system;
pub mod text;
pub mod threads;
mod weak;

use brolga_abi::layout::{Kind, RecordType};
use brolga_abi::{Primitive, Tag, Type};

use crate::value::{Bytevector, Pair, Procedure, Str, Symbol, View};
use crate::{Fault, Outcome, Runtime, Value};

/// A primitive's entry point. After calling one, check [`Runtime::needs_attention`]; if the
/// primitive failed, its result is meaningless.
#[derive(Clone, Copy)]
pub enum Entry {
    Nullary(extern "C" fn(&mut Runtime) -> Value),
    Unary(extern "C" fn(&mut Runtime, Value) -> Value),
    Binary(extern "C" fn(&mut Runtime, Value, Value) -> Value),
    Ternary(extern "C" fn(&mut Runtime, Value, Value, Value) -> Value),
    Quaternary(extern "C" fn(&mut Runtime, Value, Value, Value, Value) -> Value),
    Quinary(extern "C" fn(&mut Runtime, Value, Value, Value, Value, Value) -> Value),
    /// Takes the start and length of a slice.
    Variadic(unsafe extern "C" fn(&mut Runtime, *const Value, usize) -> Value),
}

/// `None` for the control primitives, which each engine implements, and for those of `eval`.
pub fn entry(primitive: Primitive) -> Option<Entry> {
    [
        data::entry,
        numbers::entry,
        machine_numbers::entry,
        elements::entry,
        text::entry,
        ports::entry,
        ports::stream_entry,
        threads::entry,
        weak::entry,
        foreign::entry,
        system::entry,
    ]
    .iter()
    .find_map(|area| area(primitive))
}

/// Defines an area's `entry` function and C entry points from its rows:
/// `brolga_abi::data_primitives!(implement_primitives);`
#[macro_export]
macro_rules! implement_primitives {
    ($($variant:ident $name:literal $function:ident $parameters:tt -> $result:ident, $effect:ident;)*) => {
        pub(super) fn entry(primitive: brolga_abi::Primitive) -> Option<$crate::primitives::Entry> {
            match primitive {
                $(brolga_abi::Primitive::$variant => {
                    Some($crate::primitives::entry_point!($name $function $parameters))
                })*
                _ => None,
            }
        }
    };
}
pub use implement_primitives;

#[macro_export]
macro_rules! entry_point {
    ($name:literal $function:ident ($($fixed:ident),* ..Any)) => {{
        #[unsafe(export_name = concat!("brolga_primitive_", stringify!($function)))]
        unsafe extern "C" fn checked(
            rt: &mut $crate::Runtime,
            first: *const $crate::Value,
            count: usize,
        ) -> $crate::Value {
            // SAFETY: callers of a variadic entry pass a slice's start and length.
            let arguments = unsafe { std::slice::from_raw_parts(first, count) };
            $crate::primitives::run(rt, $name, |rt| {
                $crate::primitives::Answer::outcome($function(rt, arguments))
            })
        }
        $crate::primitives::Entry::Variadic(checked)
    }};
    ($name:literal $function:ident ()) => {
        $crate::primitives::entry_point!($name $function Nullary)
    };
    ($name:literal $function:ident ($a:ident)) => {
        $crate::primitives::entry_point!($name $function Unary a $a)
    };
    ($name:literal $function:ident ($a:ident, $b:ident)) => {
        $crate::primitives::entry_point!($name $function Binary a $a b $b)
    };
    ($name:literal $function:ident ($a:ident, $b:ident, $c:ident)) => {
        $crate::primitives::entry_point!($name $function Ternary a $a b $b c $c)
    };
    ($name:literal $function:ident ($a:ident, $b:ident, $c:ident, $d:ident)) => {
        $crate::primitives::entry_point!($name $function Quaternary a $a b $b c $c d $d)
    };
    ($name:literal $function:ident ($a:ident, $b:ident, $c:ident, $d:ident, $e:ident)) => {
        $crate::primitives::entry_point!($name $function Quinary a $a b $b c $c d $d e $e)
    };
    ($name:literal $function:ident $shape:ident $($argument:ident $type:ident)*) => {{
        #[unsafe(export_name = concat!("brolga_primitive_", stringify!($function)))]
        extern "C" fn checked(rt: &mut $crate::Runtime $(, $argument: $crate::Value)*) -> $crate::Value {
            $crate::primitives::run(rt, $name, |rt| {
                $(let $argument = $crate::primitives::argument($argument, brolga_abi::Type::$type)?;)*
                $crate::primitives::Answer::outcome($function(rt $(, $argument)*))
            })
        }
        $crate::primitives::Entry::$shape(checked)
    }};
}
pub use entry_point;

/// What a primitive's function may return.
pub trait Answer {
    fn outcome(self) -> Outcome;
}

impl<T: Into<Value>> Answer for T {
    #[inline]
    fn outcome(self) -> Outcome {
        Ok(self.into())
    }
}

impl<T: Into<Value>> Answer for Outcome<T> {
    #[inline]
    fn outcome(self) -> Outcome {
        self.map(T::into)
    }
}

#[inline(always)]
pub fn run(
    rt: &mut Runtime,
    name: &'static str,
    body: impl FnOnce(&mut Runtime) -> Outcome,
) -> Value {
    body(rt).unwrap_or_else(|fault| record_fault(rt, name, fault))
}

#[cold]
#[inline(never)]
fn record_fault(rt: &mut Runtime, name: &'static str, fault: Fault) -> Value {
    rt.fault =
        Some(fault.blame(name.strip_prefix('%').filter(|rest| !rest.is_empty()).unwrap_or(name)));
    rt.context.needs_attention = true;
    rt.forbid_stalls();
    Value::UNSPECIFIED
}

/// Checks an argument against its row's type.
#[inline(always)]
pub fn argument<T: View>(value: Value, expected: Type) -> Outcome<T> {
    let view = if has_type(value, expected) { value.view() } else { None };
    view.ok_or_else(|| Fault::wrong_type(expected.noun(), value))
}

#[inline(always)]
pub fn has_type(value: Value, expected: Type) -> bool {
    let is_exact_integer = || {
        value.is::<i64>()
            || value.has_kind(Kind::PositiveBignum)
            || value.has_kind(Kind::NegativeBignum)
    };
    let is_real = || is_exact_integer() || value.is::<f64>() || value.has_kind(Kind::Ratio);
    match expected {
        Type::Any => true,
        Type::Never => false,
        Type::Unspecified => value == Value::UNSPECIFIED,
        Type::Boolean => value.is::<bool>(),
        Type::Char => value.is::<char>(),
        Type::Symbol => value.is::<Symbol>(),
        Type::RecordType => value.is::<RecordType>(),
        Type::Fixnum => value.is::<i64>(),
        Type::Index => value.is::<usize>(),
        Type::Byte => value.is::<u8>(),
        Type::Flonum => value.is::<f64>(),
        Type::ExactInteger => is_exact_integer(),
        Type::Integer => {
            is_exact_integer() || value.view::<f64>().is_some_and(|x| x.fract() == 0.0)
        }
        Type::Real => is_real(),
        Type::Number => is_real() || value.has_kind(Kind::Complex),
        Type::Pair => value.is::<Pair>(),
        Type::Vector => value.word().has_tag(Tag::Vector),
        Type::String => value.is::<Str>(),
        Type::Bytevector => value.is::<Bytevector>(),
        Type::Procedure => value.is::<Procedure>(),
        Type::Port => value.has_kind(Kind::Port),
        Type::NumericVector(element) => value.has_kind(element.kind()),
    }
}

/// Checks an index into a sequence of the given length.
#[inline]
pub(crate) fn index_below(index: Value, length: usize) -> Outcome<usize> {
    let valid = index.view::<usize>().filter(|&index| index < length);
    valid.ok_or_else(|| Fault::out_of_range(index, 0, length))
}

/// Checks the `start` and `end` of a part of a sequence of the given length.
#[inline]
pub(crate) fn range_within(
    start: Value,
    end: Value,
    length: usize,
) -> Outcome<std::ops::Range<usize>> {
    let start = index_below(start, length + 1)?;
    let valid = end.view::<usize>().filter(|end| (start..=length).contains(end));
    Ok(start..valid.ok_or_else(|| Fault::out_of_range(end, start, length + 1))?)
}

/// Checks that `count` items fit a sequence of the given length from index `at` on.
#[inline]
pub(crate) fn room_within(
    at: Value,
    count: usize,
    length: usize,
) -> Outcome<std::ops::Range<usize>> {
    let start = index_below(at, length + 1)?;
    if count > length - start {
        let message =
            format!("a part of length {count} does not fit a target of length {length} at index");
        return Err(Fault::new(message, &[at]));
    }
    Ok(start..start + count)
}
