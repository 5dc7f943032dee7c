//! The data primitives.

#[derive(Default)]
pub struct State {}

pub(super) fn entry(_: brolga_abi::Primitive) -> Option<super::Entry> {
    None
}
