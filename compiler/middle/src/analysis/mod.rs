//! Analyses. Each finds something out and changes nothing.

mod captures;
mod census;
mod flow;
mod free;
mod graph;
mod liveness;
mod returns;
mod scoped;

pub use captures::Captures;
pub use census::Census;
pub use flow::{Flow, Loop};
pub use free::FreeVariables;
pub use graph::{Partition, components, dominators};
pub use liveness::Liveness;
pub use returns::return_groups;
pub use scoped::Scoped;
