//! The expander's own work: looking names up, applying macros, and going through bodies, top
//! levels and libraries. These call each other, as a body holds expressions that hold bodies.

mod borrowed;
mod definitions;
mod expression;
mod imports;
pub mod libraries;
mod load;
mod lookup;
pub mod macros;
mod modules;
mod recording;
pub mod scan;
mod standard;
mod top_level;
mod unbound;
