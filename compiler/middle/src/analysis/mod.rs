//! Analyses. Each finds something out and changes nothing.

mod captures;
mod census;
mod flow;
mod free;
mod liveness;
mod plain_loops;
mod returns;
mod scoped;

pub use brolga_tree::graph::{Partition, components, dominators};
pub use captures::Captures;
pub use census::Census;
pub use flow::{Flow, Loop};
pub use free::FreeVariables;
pub use liveness::Liveness;
pub use plain_loops::PlainLoop;
pub use returns::return_groups;
pub use scoped::Scoped;
