//! Which binding each identifier means, and which names are in scope where, for editors.

use std::rc::Rc;

use brolga_reader::fold_case;
use brolga_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::Expander;
use crate::input::library_name::LibraryName;
use crate::sightings::{NameRole, Sighted, Sighting};
use crate::syntax::binding::{Binding, EnvironmentId, Serial};
use crate::syntax::scope::{Rib, Scope};
use crate::syntax::symbol::SyntaxSymbol;

/// All that is known of the names in the user's files.
#[derive(Default)]
pub struct CrossReferences {
    /// In order. An identifier that a macro has copied may appear with several referents.
    pub references: Vec<Reference>,
    pub referents: Vec<Referent>,
    pub namespaces: Vec<NameGroup>,
    /// The text that each body covers, and its namespace.
    pub bodies: Vec<(Span, usize)>,
    /// That of the program's top level.
    pub program_namespace: Option<usize>,
}

/// An identifier in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub span: Span,
    /// `None` for a name that nothing binds.
    pub referent: Option<usize>,
    pub role: NameRole,
    /// Where it stands. `None` if it was only seen in what a macro produced.
    pub namespace: Option<usize>,
}

/// What a name means. The bindings that each use of a macro makes from one identifier count as one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Referent {
    pub name: String,
    pub kind: ReferentKind,
    /// `None` for a primitive, a special form, and a built-in name that has not been used.
    pub definition: Option<Span>,
    pub is_top_level: bool,
    pub provenance: Provenance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReferentKind {
    Procedure,
    Variable,
    /// Bound by a `lambda`, a `let` or a pattern, rather than by a definition.
    Parameter,
    Syntax,
}

/// Where a name is documented.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Provenance {
    /// At its definition, if anywhere.
    Source,
    /// Among the names of this built-in library, such as `(srfi 1)`.
    Library(String),
    /// Among the names of a file with no import.
    Textbook,
}

/// The names that one binding form or top level adds to those around it, with their referents.
pub struct NameGroup {
    pub outer: Option<usize>,
    pub names: Vec<(String, usize)>,
}

struct Collector<'e> {
    expander: &'e Expander,
    result: CrossReferences,
    /// Where each binding is first made, and under what name.
    definitions: FxHashMap<Binding, (Span, &'e SyntaxSymbol)>,
    is_procedure: FxHashMap<Binding, bool>,
    /// The public names of each built-in binding, with the numbers of their libraries.
    exported_as: FxHashMap<Binding, Vec<(&'e SyntaxSymbol, usize)>>,
    by_binding: FxHashMap<(Binding, SyntaxSymbol), usize>,
    by_value: FxHashMap<Referent, usize>,
    ribs: FxHashMap<Serial, usize>,
    tops: FxHashMap<EnvironmentId, usize>,
}

impl Expander {
    /// Empty unless [`crate::Options::records_uses`] is set.
    pub fn cross_references(&self) -> CrossReferences {
        let mut collector = Collector::new(self);
        let sightings = &self.results.sightings;
        let certain = sightings.names.iter().filter(|it| !it.is_guess);
        let certain: FxHashSet<Span> = certain.map(|it| it.identifier.written_at).collect();
        for sighting in &sightings.names {
            let is_overruled =
                sighting.is_guess && certain.contains(&sighting.identifier.written_at);
            if !is_overruled && self.is_spelt_out(sighting) {
                collector.add_reference(sighting);
            }
        }
        for (span, scope) in &sightings.bodies {
            let namespace = collector.namespace(scope);
            collector.result.bodies.push((*span, namespace));
        }
        let program_namespace = self.program.top.map(|top| collector.top_namespace(top));
        let mut result = CrossReferences { program_namespace, ..collector.result };
        result.references.sort_by_key(|it| (it.span, it.referent, it.role, it.namespace.is_none()));
        result.bodies.dedup();
        result.references.dedup_by_key(|it| (it.span, it.referent));
        result
    }

    /// Whether the text holds the name, as it does not for the `quote` that `'` stands for.
    fn is_spelt_out(&self, sighting: &Sighting) -> bool {
        let (span, name) = (sighting.identifier.written_at, sighting.identifier.name.as_str());
        let text = self.files.sources.text(span);
        let folded = |text: &str| text.chars().flat_map(fold_case).collect::<String>();
        // Classic Lisp's names are folded, and some gain a prefix.
        text == name
            || text.contains(['|', '\\'])
            || (!text.is_empty() && folded(name).ends_with(&folded(text)))
    }

    /// The name of each of the user's libraries, and the variables that it exports.
    pub fn exported_variables(&self) -> Vec<(String, Vec<String>)> {
        let mut libraries = Vec::new();
        for (name, library) in &self.libraries.defined {
            let variables = library.exports.iter().filter(|it| matches!(it.1, Binding::Global(_)));
            libraries.push((name.to_string(), variables.map(|it| it.0.to_string()).collect()));
        }
        libraries.sort();
        libraries
    }

    /// What a binding has turned out to stand for, as far as is known without reading a library.
    fn underlying(&self, binding: Binding) -> Binding {
        match binding {
            Binding::Export(id) => self.libraries.exports[id.0 as usize].binding.unwrap_or(binding),
            Binding::Global(global) => self.globals[global].untouched_import().unwrap_or(binding),
            _ => binding,
        }
    }
}

impl<'e> Collector<'e> {
    fn new(expander: &'e Expander) -> Collector<'e> {
        let sightings = &expander.results.sightings;
        let mut definitions = FxHashMap::default();
        for Sighting { identifier, target, role, .. } in &sightings.names {
            if let (Sighted::Binding(binding), NameRole::Definition) = (*target, role)
                && !expander.is_standard(binding)
            {
                definitions.entry(binding).or_insert((identifier.written_at, &identifier.name));
            }
        }
        let mut exported_as: FxHashMap<Binding, Vec<_>> = FxHashMap::default();
        for (number, library) in expander.libraries.standard.iter().enumerate() {
            if library.name.is_internal() && !is_textbook(&library.name) {
                continue;
            }
            for (name, binding) in library.exports.iter() {
                exported_as.entry(expander.underlying(*binding)).or_default().push((name, number));
            }
        }
        Collector {
            expander,
            result: CrossReferences::default(),
            definitions,
            is_procedure: sightings.definitions.iter().copied().collect(),
            exported_as,
            by_binding: FxHashMap::default(),
            by_value: FxHashMap::default(),
            ribs: FxHashMap::default(),
            tops: FxHashMap::default(),
        }
    }

    fn add_reference(&mut self, sighting: &Sighting) {
        let Sighting { identifier, scope, target, role, .. } = sighting;
        let (span, name) = (identifier.written_at, &identifier.name);
        let referent = match *target {
            Sighted::Binding(binding) => self.referent(binding, name),
            Sighted::RuleVariable(definition) => Some(self.intern(Referent {
                name: name.to_string(),
                kind: ReferentKind::Parameter,
                definition: Some(definition),
                is_top_level: false,
                provenance: Provenance::Source,
            })),
            Sighted::Pending => {
                let binding = self.expander.names.resolve(identifier, scope).binding;
                binding.and_then(|binding| self.referent(binding, name))
            }
        };
        // `(define-syntax new old)` is expanded as a definition, but makes no new binding.
        let is_another_name =
            referent.is_some_and(|it| self.result.referents[it].name != name.as_str());
        let role =
            if *role == NameRole::Definition && is_another_name { NameRole::Alias } else { *role };
        let namespace = identifier.is_plain().then(|| self.namespace(scope));
        self.result.references.push(Reference { span, referent, role, namespace });
    }

    /// `written` is a name that means the binding. `None` if nothing defines it.
    fn referent(&mut self, binding: Binding, written: &SyntaxSymbol) -> Option<usize> {
        let binding = self.expander.underlying(binding);
        if matches!(binding, Binding::Global(it) if self.expander.globals[it].is_unbound()) {
            return None;
        }
        let key = (binding, written.clone());
        if let Some(&known) = self.by_binding.get(&key) {
            return Some(known);
        }
        let referent = self.intern(self.describe(binding, written));
        self.by_binding.insert(key, referent);
        Some(referent)
    }

    fn intern(&mut self, referent: Referent) -> usize {
        let referents = &mut self.result.referents;
        *self.by_value.entry(referent).or_insert_with_key(|referent| {
            referents.push(referent.clone());
            referents.len() - 1
        })
    }

    fn describe(&self, binding: Binding, written: &SyntaxSymbol) -> Referent {
        let Expander { output, macros, .. } = self.expander;
        let (definition, name) = match (self.definitions.get(&binding), binding) {
            (Some(&(span, name)), _) => (span, name.as_str()),
            (None, Binding::Global(it)) => (output.tables[it].span, &*output.tables[it].name),
            (None, Binding::Local(it)) => (output.tables[it.local].span, written.as_str()),
            (None, Binding::Macro(id)) if let Some(found) = macros.table.get(id) => {
                (found.specification.span, written.as_str())
            }
            _ => (Span::NONE, written.as_str()),
        };
        let kind = match (self.is_procedure.get(&binding), binding) {
            (_, Binding::Macro(_) | Binding::Special(_)) => ReferentKind::Syntax,
            (Some(true), _) => ReferentKind::Procedure,
            (Some(false), _) => ReferentKind::Variable,
            (None, Binding::Local(_) | Binding::Pattern(_)) => ReferentKind::Parameter,
            (None, _) => ReferentKind::Procedure,
        };
        let is_top_level = match binding {
            Binding::Local(_) | Binding::Pattern(_) => false,
            // A local macro goes when its scope ends.
            Binding::Macro(id) => macros.table.contains_key(id),
            _ => true,
        };
        let (name, provenance) = match self.public_name(binding, written) {
            Some((name, library)) if is_textbook(library) => (name, Provenance::Textbook),
            Some((name, library)) => (name, Provenance::Library(library.to_string())),
            None => (name, Provenance::Source),
        };
        let definition = Some(definition).filter(|it| *it != Span::NONE);
        Referent { name: name.to_owned(), kind, definition, is_top_level, provenance }
    }

    /// Of a built-in binding's names, the one that was written, perhaps behind a prefix.
    fn public_name(
        &self,
        binding: Binding,
        written: &SyntaxSymbol,
    ) -> Option<(&'e str, &'e LibraryName)> {
        let names = self.exported_as.get(&binding)?;
        let exact = names.iter().find(|(name, _)| *name == written);
        let prefixed = || names.iter().find(|(name, _)| written.as_str().ends_with(name.as_str()));
        let &(name, library) = exact.or_else(prefixed).or(names.first())?;
        Some((name.as_str(), &self.expander.libraries.standard[library].name))
    }

    fn namespace(&mut self, scope: &Scope) -> usize {
        let mut unseen: Vec<&Rc<Rib>> = Vec::new();
        let mut known = None;
        for rib in scope.ribs() {
            known = self.ribs.get(&rib.serial).copied();
            if known.is_some() {
                break;
            }
            unseen.push(rib);
        }
        let mut namespace = known.unwrap_or_else(|| self.top_namespace(scope.top));
        for rib in unseen.into_iter().rev() {
            let bindings = rib.bindings.borrow();
            let plain = bindings.iter().filter(|(key, _)| key.is_plain());
            let plain: Vec<_> = plain.map(|(key, binding)| (&key.name, *binding)).collect();
            if !plain.is_empty() {
                namespace = self.add_namespace(Some(namespace), plain);
            }
            self.ribs.insert(rib.serial, namespace);
        }
        namespace
    }

    fn top_namespace(&mut self, top: EnvironmentId) -> usize {
        if let Some(&known) = self.tops.get(&top) {
            return known;
        }
        let mut bindings = Vec::new();
        if let Some(environment) = self.expander.names.environments.get(top) {
            for key in environment.names() {
                if let Some(meaning) = environment.meaning(key) {
                    bindings.push((&key.name, meaning.binding));
                }
            }
        }
        let namespace = self.add_namespace(None, bindings);
        self.tops.insert(top, namespace);
        namespace
    }

    fn add_namespace(
        &mut self,
        outer: Option<usize>,
        bindings: Vec<(&SyntaxSymbol, Binding)>,
    ) -> usize {
        let mut names = Vec::new();
        for (name, binding) in bindings {
            if let Some(referent) = self.referent(binding, name) {
                names.push((name.to_string(), referent));
            }
        }
        self.result.namespaces.push(NameGroup { outer, names });
        self.result.namespaces.len() - 1
    }
}

fn is_textbook(name: &LibraryName) -> bool {
    name.is_internal()
        && matches!(&name.0[2..], [folder, part]
            if folder == "textbook" && (part == "top-level" || part == "borrowed"))
}
