//! Hints for names that are not bound.

use brolga_source::{Diagnostic, Span};

use crate::expander::Expander;
use crate::libraries::LibraryName;
use crate::scope::Identifier;

/// Past so many diagnostics nobody reads the hints, and finding them would take quadratic time.
const MAX_HINTED: usize = 100;

/// The known name that a misspelt one most likely stands for.
pub fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (name.chars().count() / 3).clamp(usize::from(name.len() > 2), 3);
    let candidates = known.filter(|it| *it != name && it.len().abs_diff(name.len()) <= 4 * allowed);
    let distance = |other: &str| {
        if other.eq_ignore_ascii_case(name) { 0 } else { strsim::osa_distance(name, other) }
    };
    candidates
        .map(|it| (distance(it), it))
        .min()
        .filter(|(distance, _)| *distance <= allowed)
        .map(|(_, it)| it)
}

impl Expander {
    /// Adds the library that exports the name, or else a similar name that is bound.
    pub fn explain_unbound(&mut self, mut error: Diagnostic, identifier: Identifier) -> Diagnostic {
        if let Some(span) =
            self.scopes.span_in_template(identifier).filter(|&it| self.sources.is_user(it))
        {
            error = error
                .label("in this use of a macro")
                .also(span, "the macro's template has it here");
        }
        if self.diagnostics.len() >= MAX_HINTED || self.is_interactive() {
            return error;
        }
        match self.exporter(self.scopes.symbol(identifier)) {
            Some(library) => {
                error.hint(format!("{library} exports it: add that to the `import` form"))
            }
            None => self.suggest_name(error, identifier),
        }
    }

    pub fn suggest_name(&self, error: Diagnostic, identifier: Identifier) -> Diagnostic {
        let similar =
            closest(self.scopes.name(identifier), self.scopes.visible_names(self.scopes.top));
        similar
            .into_iter()
            .fold(error, |error, other| error.hint(format!("did you mean `{other}`?")))
    }

    /// The first standard library that exports a name: R7RS-small's before the others.
    fn exporter(&mut self, symbol: Identifier) -> Option<LibraryName> {
        const LARGE: [&str; 10] = [
            "r5rs",
            "list",
            "vector",
            "box",
            "charset",
            "sort",
            "bitwise",
            "generator",
            "comparator",
            "hash-table",
        ];
        let mut names: Vec<LibraryName> = LibraryName::standard().collect();
        names.sort_by_key(|it| {
            (LARGE.contains(&it.0[1].as_str()), it.0[0] != "scheme", it.0[1].parse::<u32>().ok())
        });
        self.outside_all_scopes(|this| {
            names.into_iter().find(|name| {
                this.library(name, Span::NONE)
                    .is_ok_and(|it| it.iter().any(|(name, _)| *name == symbol))
            })
        })
    }
}
