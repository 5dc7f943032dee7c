//! Finding libraries, `define-library` and `library`, and `cond-expand`.

use std::path::PathBuf;

use brolga_abi::Primitive;
use brolga_source::{Diagnostic, Severity, Span};

use crate::agenda::LibraryBody;
use crate::errors::{Expanded, expect_identifier, expected, fail};
use crate::expander::Expander;
use crate::input::features::features;
use crate::input::files::FileContents;
use crate::input::library_name::{LibraryName, parse_version};
use crate::libraries::DefinedLibrary;
use crate::macros::Exports;
use crate::names::environment::TopLevelPolicy;
use crate::suggest::closest;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId};
use crate::syntax::identifier::Identifier;
use crate::syntax::special::Special;
use crate::syntax::symbol::SyntaxSymbol;

/// What is left of a library's declarations once its imports are done.
#[derive(Default)]
pub struct LibraryContents {
    pub exports: Vec<Syntax>,
    pub body: Vec<Syntax>,
}

/// Where a library that is not defined yet would come from.
enum Provider {
    BuiltIn(LibraryName),
    /// With the name that the file is to define.
    File(PathBuf, LibraryName),
}

/// Whether this has the shape of an R6RS library.
pub fn is_library_form(form: &Syntax) -> bool {
    matches!(form.as_declaration(), Some(("library", [_, exports, ..]))
        if matches!(exports.as_declaration(), Some(("export", _))))
}

/// The inner and outer names in `name`, `(rename inner outer)` or `(rename (inner outer) ...)`.
pub fn export_names(specification: &Syntax) -> Expanded<Vec<(&Identifier, &Identifier)>> {
    const ROLE: &str = "a name, or (rename inner outer)";
    let pair = |inner, outer| -> Expanded<_> {
        Ok((expect_identifier(inner, ROLE)?, expect_identifier(outer, ROLE)?))
    };
    match specification.as_declaration() {
        Some(("rename", [inner, outer])) if inner.as_list().is_none() => {
            Ok(vec![pair(inner, outer)?])
        }
        Some(("rename", pairs)) => {
            let mut renamings = Vec::new();
            for names in pairs {
                let Some([inner, outer]) = names.as_list() else {
                    return expected("a pair such as (inner outer)", names);
                };
                renamings.push(pair(inner, outer)?);
            }
            Ok(renamings)
        }
        _ => Ok(vec![pair(specification, specification)?]),
    }
}

impl Expander {
    fn provider(&mut self, name: &LibraryName) -> Option<Provider> {
        let built_in = name.built_in();
        for name in [name].into_iter().chain(built_in.iter().filter(|it| *it != name)) {
            if !name.is_fixed()
                && let Some(path) = self.search.find_library(name, &mut self.files)
            {
                return Some(Provider::File(path, name.clone()));
            }
        }
        built_in.map(Provider::BuiltIn)
    }

    /// A library, which this defines if it is new.
    pub(super) fn library(&mut self, name: &LibraryName, span: Span) -> Expanded<DefinedLibrary> {
        let built_in = |exports| DefinedLibrary { version: vec![6], exports };
        if self.names.policy(self.top()).is_standard || name.is_internal() {
            return self.standard_exports(name).map(built_in);
        }
        if let Some(library) = self.libraries.defined.get(name) {
            return Ok(library.clone());
        }
        if let Some(error) = self.libraries.failed.get(name) {
            return Err(error.clone());
        }
        let found = match self.provider(name) {
            Some(Provider::BuiltIn(name)) => return self.standard_exports(&name).map(built_in),
            Some(Provider::File(_, other)) if other != *name => self.library(&other, span),
            Some(Provider::File(path, _)) => self.load_library(name, path, span),
            None => fail(self.missing_library(name, span)),
        };
        found.inspect_err(|error| _ = self.libraries.failed.insert(name.clone(), error.clone()))
    }

    fn load_library(
        &mut self,
        name: &LibraryName,
        path: PathBuf,
        span: Span,
    ) -> Expanded<DefinedLibrary> {
        if let Some(start) = self.libraries.open.iter().position(|(open, _)| open == name) {
            let open = self.libraries.open[start..].iter().map(|(open, _)| open);
            let cycle: Vec<String> = open.chain([name]).map(LibraryName::to_string).collect();
            let error = Diagnostic::error(span, format!("the library {name} imports itself"));
            return fail(error.hint(format!("the cycle is {}", cycle.join(" -> "))));
        }
        let FileContents { forms, mut errors } = self.files.read(&path, false, Span::NONE)?;
        // What is missing from a file that could not be read would only give more errors.
        if let Some(last) = errors.last().cloned() {
            self.results.diagnostics.append(&mut errors);
            if !self.options.keeps_going {
                return fail(last);
            }
        }
        for form in &forms {
            if !matches!(form.as_declaration(), Some(("define-library" | "library", _))) {
                return expected("`define-library` or `library`", form);
            }
            self.define_library(form)?;
        }
        if let Some(library) = self.libraries.defined.get(name) {
            return Ok(library.clone());
        }
        let message = format!("the file `{}` does not define the library {name}", path.display());
        let error = Diagnostic::error(span, message);
        fail(match forms.first() {
            Some(form) => error.also(form.span, "it defines this one"),
            None => error,
        })
    }

    fn missing_library(&self, name: &LibraryName, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("cannot find the library {name}"));
        let known = LibraryName::public().chain(self.libraries.defined.keys().cloned());
        // Numbers that differ by a digit are different libraries, not misspellings.
        let known = known.filter(|it| it.0[0] != "srfi" || name.0[0] != "srfi");
        let known: Vec<String> = known.map(|it| it.to_string()).collect();
        if let Some(other) = closest(&name.to_string(), known.iter().map(String::as_str)) {
            return error.hint(format!("did you mean {other}?"));
        }
        let (stem, folders) = (name.stem(), self.search.describe());
        error.hint(format!(
            "there is no `{stem}.sld` or `{stem}.sls` in {folders}; `-I DIR` adds a folder"
        ))
    }

    /// Takes a `define-library` or a `library` form.
    pub(crate) fn define_library(&mut self, form: &Syntax) -> Expanded<()> {
        let Some((keyword, [name_syntax, declarations @ ..])) = form.as_declaration() else {
            return expected("(define-library (name ...) declaration ...)", form);
        };
        let (name, version) = LibraryName::parse(name_syntax)?;
        let version = parse_version(version)?;
        if name.is_internal() {
            return fail(Diagnostic::error(
                name_syntax.span,
                format!("the name {name} is reserved"),
            ));
        }
        let declarations = match (keyword, declarations) {
            ("define-library", _) => declarations.to_vec(),
            (_, [exports, imports, body @ ..])
                if is_library_form(form)
                    && imports.as_declaration().is_some_and(|it| it.0 == "import") =>
            {
                vec![
                    exports.clone(),
                    imports.clone(),
                    self.names.built_in_form("begin", body.iter().cloned(), form.span),
                ]
            }
            _ => return expected("(library (name ...) (export ...) (import ...) form ...)", form),
        };
        self.libraries.open.push((name.clone(), form.span));
        let (top, reported) =
            (self.new_top_level(TopLevelPolicy::STRICT), self.results.diagnostics.len());
        let exports = self.at_top_level(top, |this| {
            this.note_body(&[], form.span);
            this.nested(form.span, |this| this.library_body(top, &declarations))
        });
        self.libraries.open.pop();
        // A running program may try again once the file has been mended. And a library that has
        // lost definitions would only give its importers more errors.
        let must_be_sound = self.program.is_running || self.results.has_lost_definitions;
        let first_error =
            self.results.diagnostics[reported..].iter().find(|it| it.severity == Severity::Error);
        let exports = match first_error {
            Some(error) if must_be_sound && !self.options.keeps_going => fail(error.clone()),
            _ => exports,
        };
        let exports = exports.inspect_err(|_| self.free_environment(top))?;
        self.libraries.defined.insert(name, DefinedLibrary { version, exports });
        self.libraries.shared_imports.clear();
        Ok(())
    }

    fn library_body(&mut self, top: EnvironmentId, declarations: &[Syntax]) -> Expanded<Exports> {
        let LibraryContents { exports, body } = self.library_contents(declarations)?;
        let forms = self.top_level_forms(body);
        let rank = self.names.serials.take_next();
        self.agenda.libraries.insert(top, LibraryBody { rank, forms, has_run: false });
        self.agenda.due.push(top);
        self.budget.spend(0, Span::NONE)?;
        let mut found = Vec::new();
        for specification in &exports {
            for (inner, outer) in self.recover(export_names(specification)).unwrap_or_default() {
                match self.export(inner, outer) {
                    Ok(export) => found.push(export),
                    Err(_) if self.results.has_lost_definitions => {}
                    Err(error) => self.report(*error),
                }
            }
        }
        Ok(found.into())
    }

    pub(super) fn library_contents(
        &mut self,
        declarations: &[Syntax],
    ) -> Expanded<LibraryContents> {
        let mut contents = LibraryContents::default();
        let mut pending: Vec<Syntax> = declarations.iter().rev().cloned().collect();
        while let Some(declaration) = pending.pop() {
            match declaration.as_declaration() {
                Some(("export", names)) => contents.exports.extend_from_slice(names),
                Some(("re-export", _)) if self.names.policy(self.top()).is_standard => {}
                Some(("import", sets)) => self.import_first(sets)?,
                Some(("begin", forms)) => contents.body.extend_from_slice(forms),
                Some(("include", names)) => contents.body.append(&mut self.include(names, false)?),
                Some(("include-ci", names)) => {
                    contents.body.append(&mut self.include(names, true)?)
                }
                Some(("include-library-declarations", names)) => {
                    pending.extend(self.include(names, false)?.into_iter().rev())
                }
                Some(("cond-expand", clauses)) => {
                    pending.extend(self.choose_clause(clauses)?.into_iter().rev())
                }
                _ => {
                    let message =
                        "expected `export`, `import`, `begin`, `include` or `cond-expand`";
                    let error = Diagnostic::error(declaration.span, message);
                    return fail(error.hint("a library's definitions go inside (begin ...)"));
                }
            }
        }
        Ok(contents)
    }

    fn export(
        &mut self,
        inner: &Identifier,
        outer: &Identifier,
    ) -> Expanded<(SyntaxSymbol, Binding)> {
        let Some(binding) = self.names.resolve(inner, &self.place.scope).binding else {
            let message = format!("`{}` is exported, but neither defined nor imported", inner.name);
            let error = Diagnostic::error(inner.written_at, message);
            return fail(self.suggest_name(error, &inner.name, &self.place.scope));
        };
        self.note_use(inner, binding);
        if outer.written_at != inner.written_at {
            self.note_alias(outer, binding);
        }
        Ok((outer.name.clone(), self.share(binding)))
    }

    /// The forms of the first clause of a `cond-expand` whose requirement is met.
    pub(crate) fn choose_clause(&mut self, clauses: &[Syntax]) -> Expanded<Vec<Syntax>> {
        for clause in clauses {
            let Some([requirement, forms @ ..]) = clause.as_list() else {
                return expected("a clause such as (feature form ...)", clause);
            };
            self.budget.spend_on_walk(requirement)?;
            let is_else = requirement.spelling() == Some("else")
                || self.is_keyword(requirement, Special::Else);
            if is_else || self.is_met(requirement)? {
                return Ok(forms.to_vec());
            }
        }
        Ok(Vec::new())
    }

    fn is_met(&mut self, requirement: &Syntax) -> Expanded<bool> {
        if let Some(name) = requirement.spelling() {
            return Ok(features(&self.options).iter().any(|feature| feature == name));
        }
        let (word, parts) = requirement.as_declaration().unwrap_or(("", &[]));
        // The operators are known by their spelling, or by their bindings if they were renamed.
        let word = match (word, requirement.head()) {
            ("and" | "or" | "not" | "library", _) | (_, None) => word,
            (_, Some(head)) => match self.resolve(head).binding {
                Some(Binding::Special(special @ (Special::And | Special::Or))) => special.name(),
                Some(Binding::Primitive(Primitive::Not)) => "not",
                _ => word,
            },
        };
        match (word, parts) {
            ("and" | "or", parts) => {
                let met =
                    parts.iter().map(|it| self.is_met(it)).collect::<Expanded<Vec<bool>>>()?;
                Ok(if word == "and" { !met.contains(&false) } else { met.contains(&true) })
            }
            ("not", [part]) => Ok(!self.is_met(part)?),
            ("library", [name]) => {
                let (name, _) = LibraryName::parse(name)?;
                let exists =
                    self.libraries.defined.contains_key(&name) || self.provider(&name).is_some();
                Ok(exists && !name.is_internal())
            }
            _ => expected(
                "a feature, or a requirement with `and`, `or`, `not` or `library`",
                requirement,
            ),
        }
    }
}
