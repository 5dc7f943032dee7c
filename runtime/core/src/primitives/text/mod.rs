//! The text primitives.

pub(super) fn entry(_: brolga_abi::Primitive) -> Option<super::Entry> {
    None
}
