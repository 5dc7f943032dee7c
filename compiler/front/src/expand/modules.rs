//! Chez Scheme's definitions that exist only during expansion: `module`, `alias`, `meta` and
//! `define-property`.

use brolga_source::{Diagnostic, Span};

use super::scan::Scan;
use crate::errors::{Expanded, expect_identifier, expect_list, fail, malformed};
use crate::expander::{Bound, Expander};
use crate::host::Wrapped;
use crate::macros::Transformer;
use crate::syntax::binding::Binding;
use crate::syntax::identifier::Identifier;
use crate::syntax::scope::RibKind;
use crate::syntax::special::Special;
use crate::syntax::{HeldObject, Syntax};

impl Expander {
    /// A module's definitions go into a rib of its own. Their values are expanded with the others
    /// of the body or top level.
    pub(super) fn module(&mut self, parts: &[Syntax], span: Span, scan: &mut Scan) -> Expanded<()> {
        let (name, exports, forms) = match parts {
            [name, exports, forms @ ..] if name.as_identifier().is_some() => {
                (name.as_identifier(), exports, forms)
            }
            [exports, forms @ ..] => (None, exports, forms),
            [] => return malformed(Special::Module, span),
        };
        let exports = expect_list(exports, "a list of exports")?;
        let outer = self.add_rib(RibKind::Ordinary);
        let found = self.scan_all(forms, span, scan).map(|()| self.module_exports(exports));
        self.enter(outer);
        let Some(name) = name else {
            for (export, binding) in found? {
                self.define_name(&export, binding);
            }
            return Ok(());
        };
        let mut exports = found?;
        // Importing gives the names the marks of the module's name, so no others could be used.
        exports.retain(|(export, _)| export.key().marks == name.key().marks);
        let exports = exports.into_iter().map(|(export, binding)| (export.name, binding));
        let id = self.add_macro(parts[0].clone(), Transformer::Module(exports.collect()));
        self.define_name(name, Binding::Macro(id));
        Ok(())
    }

    fn module_exports(&mut self, exports: &[Syntax]) -> Vec<(Identifier, Binding)> {
        let mut found = Vec::new();
        for export in exports {
            // `(name other ...)` also lists what the macro `name` expands to, which needs no help.
            let export = export.as_list().and_then(<[_]>::first).unwrap_or(export);
            let binding = self.bound_name(export, "exported");
            if let Some((name, binding)) = self.recover(binding) {
                found.push((name.clone(), self.share(binding)));
            }
        }
        found
    }

    fn bound_name<'s>(
        &mut self,
        syntax: &'s Syntax,
        role: &str,
    ) -> Expanded<(&'s Identifier, Binding)> {
        let name = expect_identifier(syntax, "a name")?;
        let Some(binding) = self.resolve(name).binding else {
            let message = format!("`{}` is {role}, but is not defined", name.name);
            return fail(Diagnostic::error(syntax.span, message));
        };
        self.note_use(name, binding);
        Ok((name, binding))
    }

    pub(super) fn alias(&mut self, new: &Syntax, old: &Syntax) -> Expanded<()> {
        let (_, binding) = self.bound_name(old, "given another name")?;
        let binding = self.share(binding);
        self.define_name(expect_identifier(new, "a name")?, binding);
        Ok(())
    }

    pub(super) fn meta(&mut self, form: &Syntax, scan: &mut Scan) -> Expanded<()> {
        let outer = std::mem::replace(&mut scan.is_meta, true);
        let result = self.scan_all(&[form.after(1)], form.span, scan);
        scan.is_meta = outer;
        result
    }

    pub(super) fn define_property(
        &mut self,
        name: &Syntax,
        key: &Syntax,
        value: &Syntax,
    ) -> Expanded<()> {
        let property = (
            self.bound_name(name, "given a property")?.1,
            self.bound_name(key, "the key of a property")?.1,
        );
        // The value is kept as the transformer of a macro that has no name.
        let wrap =
            self.standard_name("syntax transformers", "make-compile-time-value", value.span)?;
        let id = self
            .add_macro(Syntax::list([wrap, value.clone()], value.span), Transformer::Unexamined);
        if !self.names.policy(self.top()).is_standard {
            self.examine(id);
        }
        let earlier = self.macros.properties.insert(property, id);
        if self.place.unit.is_some() {
            self.place.bound.push(Bound::Property(property, earlier));
        }
        Ok(())
    }

    /// The transformer of a keyword, or that of a name's property with this key.
    pub fn compile_time_value(
        &mut self,
        name: &Wrapped,
        key: Option<&Wrapped>,
    ) -> Option<HeldObject> {
        let mut binding_of = |wrapped: &Wrapped| {
            let resolved = self.names.resolve(wrapped.syntax.as_identifier()?, &wrapped.scope);
            self.force(resolved.binding?)
        };
        let id = match (binding_of(name)?, key) {
            (Binding::Macro(id), None) => id,
            (binding, Some(key)) => {
                let property = (binding, binding_of(key)?);
                *self.macros.properties.get(&property)?
            }
            (_, None) => return None,
        };
        match self.transformer(id, name.syntax.as_identifier()?, name.syntax.span) {
            Ok(Transformer::Value(value)) => Some(value),
            _ => None,
        }
    }
}
