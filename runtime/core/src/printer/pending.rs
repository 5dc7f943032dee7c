use crate::value::Procedure;
use crate::{Runtime, Value};
pub fn write_number(out: &mut String, value: Value) {
    match (value.view(), value.view()) {
        (Some(n), _) => brolga_number::print::small_integer(out, n, 10),
        (_, Some(x)) => brolga_number::print::decimal_flonum(out, x),
        _ => {}
    }
}
/// Stands in until the heap and the numbers land; their own methods take precedence.
#[allow(dead_code)]
pub trait Pending {
    fn note_external(&mut self, _: usize) {}
    fn room(&self) -> usize {
        usize::MAX
    }
    fn procedure_name(&self, _: Procedure) -> Option<&str> {
        None
    }
    fn number(&mut self, _: &brolga_number::Number) -> Value {
        Value::FALSE
    }
}
impl Pending for Runtime {}
