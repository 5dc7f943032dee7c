//! Takes out of a whole program the objects that its transformers put there. They belong to the
//! interpreter that ran those, so each becomes a plain constant, code that makes it, or an error.

use brolga_abi::Primitive;
use brolga_source::Diagnostic;
use brolga_tree::{Constant, ConstantId, Expr, ExprKind, Item};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::Expander;
use crate::output::Embedded;
use crate::output::code::primitive;
use crate::syntax::Opened;

impl Expander {
    pub(super) fn replace_embedded(&mut self, items: &mut [Item]) {
        if self.output.embedded.is_empty() {
            return;
        }
        let embedded = std::mem::take(&mut self.output.embedded);
        let mut left: FxHashMap<ConstantId, &Embedded> = FxHashMap::default();
        for (id, constant) in (0..).map(ConstantId).zip(&mut self.output.tables.constants) {
            let Constant::Embedded(number) = *constant else { continue };
            let embedded = &embedded[number as usize];
            *constant = embedded.as_plain_constant().unwrap_or_else(|| {
                left.insert(id, embedded);
                Constant::Unspecified
            });
        }
        let mut seen = FxHashSet::default();
        for item in items {
            self.replace_literals(item.value_mut(), &left, &mut seen);
        }
    }

    fn replace_literals(
        &mut self,
        code: &mut Expr,
        left: &FxHashMap<ConstantId, &Embedded>,
        seen: &mut FxHashSet<ConstantId>,
    ) {
        for child in code.children_mut() {
            self.replace_literals(child, left, seen);
        }
        let ExprKind::Constant(id) = code.kind else { return };
        if let Some(Embedded::Literal(literal)) = left.get(&id) {
            let number = self.output.integer(self.program.literals.len(), code.span);
            self.program.literals.push(literal.clone());
            *code = primitive(Primitive::SyntaxLiteral, [number], code.span);
            return;
        }
        if let Some(Embedded::Object(object)) = left.get(&id)
            && let Opened::RecordType(description) = object.open()
        {
            *code = self.output.record_type(&description, code.span);
            return;
        }
        let mut pending = vec![id];
        while let Some(part) = pending.pop() {
            match &self.output.tables[part] {
                _ if !seen.insert(part) => {}
                _ if left.contains_key(&part) => {
                    let message = "a macro put an object with no written form in the program";
                    let hint = "it can give code that makes the object, but no procedure, record, \
                                port or generative record type";
                    self.results.diagnostics.push(Diagnostic::error(code.span, message).hint(hint));
                }
                Constant::Pair(car, cdr) => pending.extend([*car, *cdr]),
                Constant::Vector(elements) => pending.extend(elements),
                _ => {}
            }
        }
    }
}
