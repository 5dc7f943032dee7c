//! Types and integer ranges: the lattice, what each operation does to it, and the inference that
//! records on every operation what is known of its operands.

mod checks;
mod comparison;
mod families;
mod fixnums;
mod infer;
mod kinds;
mod lattice;
mod naturals;
mod numeric;
mod rules;
mod summaries;
mod walk;
mod wrapping;

pub use checks::Arithmetic;
pub use comparison::Relation;
pub use families::{Families, Family};
pub use fixnums::{general_twin, shift_counts};
pub use infer::infer;
pub use kinds::Kinds;
pub use lattice::Type;
pub use naturals::WORD_MODULUS;
pub use rules::{outcomes, result, tested_kinds};
pub use wrapping::Cut;
