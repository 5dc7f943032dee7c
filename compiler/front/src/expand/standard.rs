//! The built-in libraries, which are read no sooner than they must be.
//!
//! Importing one reads only its list of exports. Its body is scanned when one of those names is
//! first used, and each definition is expanded when the program turns out to reach it. So a program
//! pays for what it uses, however much it imports.

use brolga_source::{Diagnostic, Origin, Span};
use brolga_tree::GlobalId;

use super::libraries::export_names;
use crate::agenda::TopLevelForm;
use crate::errors::{Expanded, fail};
use crate::expander::Expander;
use crate::input::library_name::LibraryName;
use crate::libraries::{Export, Standard};
use crate::macros::Exports;
use crate::names::environment::TopLevelPolicy;
use crate::syntax::Syntax;
use crate::syntax::binding::{Binding, EnvironmentId, ExportId};
use crate::syntax::identifier::{Identifier, Renaming};
use crate::syntax::scope::{Key, Scope};

/// A built-in library's file has its exports between these.
const OPENING: &str = "\n(define-library";
const BODY: &str = "\n  (begin";

impl Expander {
    pub(crate) fn standard_exports(&mut self, name: &LibraryName) -> Expanded<Exports> {
        let index = self.standard_library(name)?;
        Ok(self.libraries.standard[index].exports.clone())
    }

    fn standard_library(&mut self, name: &LibraryName) -> Expanded<usize> {
        if let Some(index) = self.libraries.standard.iter().position(|it| it.name == *name) {
            return Ok(index);
        }
        let (library, name) = (self.libraries.standard.len(), name.clone());
        let Some(text) = name.source() else {
            if name != LibraryName::internal("primitives") {
                return fail(Diagnostic::error(Span::NONE, format!("{name} is not built in")));
            }
            let top = self.names.built_in_top();
            let table = self.names.environments[top].table.iter();
            let exports =
                table.map(|(key, history)| (key.name.clone(), history.first.binding)).collect();
            self.libraries.standard.push(Standard { name, start: 0, exports, top: Some(top) });
            return Ok(library);
        };
        let start =
            self.files.sources.add(format!("{}.sld", name.stem()), text, Origin::Standard).start;
        self.libraries.standard.push(Standard { name, start, exports: [].into(), top: None });
        let header = &text[..text.find(BODY).or(text.rfind(')')).unwrap_or(text.len())];
        let declarations = self.read_declarations(header, start)?;
        self.libraries.standard[library].exports = self.declared_exports(library, &declarations)?;
        Ok(library)
    }

    /// A built-in library may also say `(re-export import-set ...)`, which spares it a list of
    /// names.
    /// Of two names that are spelt alike, the later counts.
    fn declared_exports(&mut self, library: usize, declarations: &[Syntax]) -> Expanded<Exports> {
        let mut exports = Vec::new();
        for (keyword, parts) in declarations.iter().filter_map(Syntax::as_declaration) {
            for part in parts {
                if keyword == "re-export" {
                    let top = self.names.built_in_top();
                    exports.extend_from_slice(&self.at_top_level(top, |this| this.names_of(part))?);
                } else if keyword == "export" {
                    for (inner, outer) in export_names(part)? {
                        exports.push((outer.name.clone(), self.add_export(library, inner)));
                    }
                }
            }
        }
        Ok(exports.into())
    }

    fn add_export(&mut self, library: usize, name: &Identifier) -> Binding {
        self.libraries.exports.push(Export { library, name: name.name.clone(), binding: None });
        Binding::Export(ExportId(self.libraries.exports.len() as u32 - 1))
    }

    /// The declarations in the start of a library's file.
    fn read_declarations(&mut self, text: &str, start: u32) -> Expanded<Vec<Syntax>> {
        let first = text.find(OPENING).map_or(0, |index| index + OPENING.len());
        let mut data =
            brolga_reader::read_text(&text[first..], start + first as u32, Default::default())?;
        data.remove(0);
        Ok(self.files.adopt(data))
    }

    /// Scans a library's body, unless that has been done.
    fn standard_top(&mut self, library: usize) -> EnvironmentId {
        let Standard { name, start, top, .. } = &self.libraries.standard[library];
        if let Some(top) = top {
            return *top;
        }
        let (text, start) = (name.source().unwrap_or_default(), *start);
        let top = self.new_top_level(TopLevelPolicy::STANDARD);
        self.libraries.standard[library].top = Some(top);
        // A built-in library must not be left half read because the user's code is in trouble.
        let budget = std::mem::take(&mut self.budget);
        self.at_top_level(top, |this| {
            let declarations = this.read_declarations(&text[..text.rfind(')').unwrap_or(0)], start);
            let contents = declarations.and_then(|it| this.library_contents(&it));
            if let Some(contents) = this.recover(contents) {
                for form in this.top_level_forms(contents.body) {
                    if let TopLevelForm { defines: None, syntax, .. } = &this.agenda.forms[form] {
                        this.report(Diagnostic::error(syntax.span, "this command would never run"));
                    }
                }
            }
        });
        self.budget = budget;
        top
    }

    /// What a binding is, after reading the library that it comes from if need be. `None` only if
    /// that library lacks a name that it exports.
    pub(crate) fn force(&mut self, binding: Binding) -> Option<Binding> {
        let Binding::Export(ExportId(id)) = binding else { return Some(binding) };
        let Export { library, name, binding } = &self.libraries.exports[id as usize];
        if binding.is_some() {
            return *binding;
        }
        let key = Key::plain(name.clone());
        let top = self.standard_top(*library);
        let forced = self.force(self.names.environments[top].meaning(&key)?.binding);
        self.libraries.exports[id as usize].binding = forced;
        forced
    }

    /// Reads all of a built-in library, such as `scheme base`, and says what is wrong with it.
    pub fn check_built_in(&mut self, name: &str) -> Result<(), Vec<String>> {
        let checked = self.request(|this| {
            for (name, binding) in this.standard_exports(&LibraryName::new(name))?.iter() {
                if this.force(*binding).is_none() {
                    this.report(Diagnostic::error(Span::NONE, format!("`{name}` is missing")));
                }
            }
            Ok(())
        });
        checked.map_err(|errors| errors.into_iter().map(|error| error.message).collect())
    }

    /// A variable of the library `(brolga internal LIBRARY)`.
    pub(crate) fn standard_global(&mut self, library: &str, name: &str) -> Expanded<GlobalId> {
        let name = self.standard_name(library, name, Span::NONE)?;
        match name.as_identifier().and_then(|it| self.resolve(it).binding) {
            Some(Binding::Global(global)) => Ok(global),
            _ => panic!("the library `{library}` must have the variable `{name}`"),
        }
    }

    /// An identifier that means what the name does in the library `(brolga internal LIBRARY)`.
    pub(crate) fn standard_name(
        &mut self,
        library: &str,
        name: &str,
        span: Span,
    ) -> Expanded<Syntax> {
        let library = self.standard_library(&LibraryName::internal(library))?;
        let scope = Scope::top(self.standard_top(library));
        let plain = Identifier::plain(self.files.intern(name), Span::NONE);
        Ok(Syntax::identifier(
            Renaming::default().rename(&plain, &scope, &mut self.names.serials),
            span,
        ))
    }
}
