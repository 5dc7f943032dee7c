use crate::Runtime;
use crate::value::Procedure;

/// Stands in until the heap lands; its own methods take precedence.
#[allow(dead_code)]
pub trait Pending {
    fn note_external(&mut self, _: usize) {}
    fn room(&self) -> usize {
        usize::MAX
    }
    fn procedure_name(&self, _: Procedure) -> Option<&str> {
        None
    }
}
impl Pending for Runtime {}
