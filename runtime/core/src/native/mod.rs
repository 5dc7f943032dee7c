//! What compiled programs need besides primitives: start-up, their stack, and the entry points of
//! [`brolga_abi::context::entry`].

mod backtrace;
mod continuation;
mod entry;
mod frames;
pub(crate) mod processor;
pub(crate) mod sampler;
mod stack;

pub(crate) use continuation::Chunk;
pub(crate) use frames::FrameTable;
pub(crate) use stack::Control;
