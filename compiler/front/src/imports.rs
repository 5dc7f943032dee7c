//! `import`, and import sets.

use brolga_source::Diagnostic;

use crate::Expanded;
use crate::expander::{Expander, fail};
use crate::libraries::Exports;
use crate::scope::{Binding, Identifier};
use crate::suggest::closest;
use crate::syntax::Syntax;
use crate::top_level::TopKind;

impl Expander {
    pub fn import(&mut self, sets: &[Syntax]) -> Expanded<()> {
        let top = self.scopes.top;
        let mut errors = Vec::new();
        for set in sets {
            let imports = self.import_set(set).map_err(|error| errors.push(*error));
            for &(name, binding) in imports.unwrap_or_default().iter() {
                let earlier = self
                    .scopes
                    .top_binding(top, name)
                    .filter(|it| it.is_imported)
                    .map(|it| it.binding);
                match earlier {
                    Some(same) if same == binding => continue,
                    Some(other) if self.is_standard(binding) && !self.is_standard(other) => {
                        continue;
                    }
                    // A standard name gives way, since a library that redefines one means to extend it.
                    Some(other)
                        if !self.is_standard(other)
                            && self.top_kind(top) != TopKind::Interactive =>
                    {
                        let message = format!(
                            "`{}` is imported twice, with different meanings",
                            self.scopes.name(name)
                        );
                        let error = Diagnostic::error(set.span, message)
                            .hint("leave one out with `except`, or use `prefix` or `rename`");
                        self.diagnostics.push(error);
                    }
                    _ => {}
                }
                self.scopes.bind_top(top, name, binding, true);
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(self.all_but_last(errors)) }
    }

    fn import_set(&mut self, set: &Syntax) -> Expanded<Exports> {
        let (operator, inner, names) = match set.as_list() {
            Some([operator, inner, names @ ..]) if inner.as_list().is_some() => {
                (self.spelling(operator).map(str::to_owned), inner, names)
            }
            _ => return self.whole_library(set),
        };
        let mut imports = self.import_set(inner)?.to_vec();
        match (operator.as_deref(), names) {
            (Some(operator @ ("only" | "except")), names) => {
                let listed = names
                    .iter()
                    .map(|it| self.member(it, &imports, inner))
                    .collect::<Expanded<Vec<_>>>()?;
                imports.retain(|(name, _)| listed.contains(name) == (operator == "only"));
            }
            (Some("prefix"), [prefix]) => {
                let prefix = self.scopes.name(self.expect_identifier(prefix, "a prefix")?).clone();
                imports.iter_mut().for_each(|(name, _)| {
                    *name = self.scopes.intern(&format!("{prefix}{}", self.scopes.name(*name)))
                });
            }
            (Some("rename"), pairs) => {
                let renaming = |pair: &Syntax| match pair.as_list() {
                    Some([old, new]) => Ok((
                        self.member(old, &imports, inner)?,
                        self.scopes.symbol(self.expect_identifier(new, "a name")?),
                    )),
                    _ => self.expected("a pair such as (old new)", pair),
                };
                let pairs = pairs.iter().map(renaming).collect::<Expanded<Vec<_>>>()?;
                let renamed = |&(name, binding): &(Identifier, Binding)| {
                    let new: Vec<_> = pairs
                        .iter()
                        .filter(|(old, _)| *old == name)
                        .map(|&(_, new)| (new, binding))
                        .collect();
                    if new.is_empty() { vec![(name, binding)] } else { new }
                };
                imports = imports.iter().flat_map(renamed).collect();
            }
            _ => {
                return self
                    .expected("a library's name, or `only`, `except`, `prefix` or `rename`", set);
            }
        }
        Ok(imports.into())
    }

    fn whole_library(&mut self, syntax: &Syntax) -> Expanded<Exports> {
        let name = self.library_name(syntax)?;
        if name.is_internal()
            && !matches!(self.top_kind(self.scopes.top), TopKind::Standard | TopKind::Translated)
        {
            return fail(Diagnostic::error(
                syntax.span,
                format!("the library {name} is internal to Brolga, and cannot be imported"),
            ));
        }
        self.library(&name, syntax.span)
    }

    /// A name that must be among a set's.
    fn member(
        &self,
        syntax: &Syntax,
        imports: &[(Identifier, Binding)],
        set: &Syntax,
    ) -> Expanded<Identifier> {
        let wanted = self.scopes.symbol(self.expect_identifier(syntax, "a name")?);
        if imports.iter().any(|(name, _)| *name == wanted) {
            return Ok(wanted);
        }
        let name = self.scopes.name(wanted);
        let error =
            Diagnostic::error(syntax.span, format!("{} has no `{name}`", set.show(&self.scopes)));
        let similar = closest(name, imports.iter().map(|(it, _)| &**self.scopes.name(*it)));
        fail(
            similar
                .into_iter()
                .fold(error, |error, other| error.hint(format!("did you mean `{other}`?"))),
        )
    }
}
