//! The constructor of an R6RS record type.
//!
//! Each protocol is applied to procedures that are written out here, with the number of parameters
//! that they will be called with. Inlining then leaves the protocols' own work and one allocation.

use brolga_source::Span;

use super::summary::{ChainLink, RecordSummary};
use super::{Procedural, RecordWriter};
use crate::expander::Expander;
use crate::syntax::Syntax;
use crate::syntax::binding::Binding;
use crate::syntax::special::Special;

impl Expander {
    /// For a protocol `(lambda (new) (lambda (parameter ...) body ...))`, the number of parameters.
    /// Applying such a protocol has no effect, so it may be done at every construction.
    pub(super) fn constructor_arity(&mut self, protocol: &Syntax) -> Option<usize> {
        let lambda = Some(Binding::Special(Special::Lambda));
        let [_, formals, constructor] = protocol.as_list()? else { return None };
        let [new] = formals.as_list()? else { return None };
        let is_plain = self.head_binding(protocol) == lambda
            && self.head_binding(constructor) == lambda
            && new.as_identifier() != constructor.head();
        if !is_plain {
            return None;
        }
        Some(constructor.as_list()?.get(1)?.as_list()?.len())
    }
}

impl RecordWriter<'_> {
    pub(super) fn constructor(
        &mut self,
        summary: &RecordSummary,
        name: &Syntax,
        procedural: Procedural,
    ) -> Syntax {
        let record_type = &summary.record_type;
        match (&summary.levels, &summary.descriptor) {
            (Some(levels), _) => {
                let made = self.partial_constructor(record_type, levels, &[]);
                let Some(ChainLink { arity: Some(arity), .. }) = levels.last() else { return made };
                // As a procedure of its own, it is known wherever it is called.
                let arguments = self.parameters(*arity);
                self.lambda(arguments.clone(), call(made, arguments))
            }
            (None, None) => {
                let fields = self.fresh("fields");
                let operands = [record_type.clone(), fields.clone(), self.quoted(name.clone())];
                self.standard("lambda", [fields, self.standard("%list->record", operands)])
            }
            (None, Some(descriptor)) => {
                Syntax::list([procedural.record_constructor.clone(), descriptor.clone()], self.span)
            }
        }
    }

    /// The constructor of the last of some levels, for a record whose `later` fields are settled.
    fn partial_constructor(
        &mut self,
        record_type: &Syntax,
        levels: &[ChainLink],
        later: &[Syntax],
    ) -> Syntax {
        let Some((ChainLink { protocol: Some(protocol), field_count, .. }, ancestors)) =
            levels.split_last()
        else {
            return self.allocator(record_type, ChainLink::total(levels), later);
        };
        let Some(parent) = ancestors.last() else {
            return call(protocol.clone(), [self.allocator(record_type, *field_count, later)]);
        };
        let own = self.parameters(*field_count);
        let inherit = self.partial_constructor(record_type, ancestors, &[&own, later].concat());
        let arity = if parent.protocol.is_some() {
            parent.arity
        } else {
            Some(ChainLink::total(ancestors))
        };
        let (formals, body) = match arity {
            Some(arity) => {
                let arguments = self.parameters(arity);
                (Syntax::list(arguments.clone(), self.span), call(inherit, arguments))
            }
            None => {
                let arguments = self.fresh("arguments");
                (arguments.clone(), self.standard("%apply", [inherit, arguments]))
            }
        };
        call(protocol.clone(), [self.standard("lambda", [formals, self.lambda(own, body)])])
    }

    /// A procedure that takes the first `count` fields, and makes the record.
    fn allocator(&mut self, record_type: &Syntax, count: usize, later: &[Syntax]) -> Syntax {
        let fields = self.parameters(count);
        let operands = [std::slice::from_ref(record_type), &fields, later].concat();
        self.lambda(fields, self.standard("%make-record", operands))
    }

    fn parameters(&mut self, count: usize) -> Vec<Syntax> {
        (0..count).map(|_| self.fresh("field")).collect()
    }
}

fn call(operator: Syntax, operands: impl IntoIterator<Item = Syntax>) -> Syntax {
    Syntax::list([operator].into_iter().chain(operands), Span::NONE)
}
