//! Every public name, with the libraries that export it. A library's body is read only when one of
//! its names is described.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use brolga_front::syntax::binding::Binding;
use brolga_front::{BindingDefinition, Expander, Home, Options};
use brolga_source::{Origin, SourceMap, Span};

use crate::built_in;
use crate::comment::Description;
use crate::outline::{Outline, find, items, keyword};
use crate::signature::Signature;

pub struct Index {
    expander: Expander,
    /// The exports of each public library, by its name as a program writes it.
    exports: HashMap<String, BTreeMap<String, Binding>>,
    /// The libraries of each name.
    names: BTreeMap<String, Vec<String>>,
    /// The built-in files that have been read with their comments, by path.
    outlines: HashMap<String, Rc<Outline>>,
}

/// One meaning of a name.
#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub kind: Kind,
    pub signatures: Vec<Signature>,
    /// One paragraph, with code in backquotes. Empty if the definition has no comment.
    pub text: String,
    /// The built-in libraries that give the name this meaning, the most usual first.
    pub libraries: Vec<String>,
    /// Whether a file with no `import` has it too.
    pub needs_no_import: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Procedure,
    Syntax,
    Variable,
}

#[derive(Clone, Debug)]
pub struct Library {
    pub name: String,
    pub text: String,
    /// In alphabetical order.
    pub names: Vec<String>,
}

/// Tells definitions apart even if different expanders found them.
#[derive(PartialEq, Eq)]
enum Identity {
    Table(Home),
    Text { place: Option<String>, name: Option<String> },
}

impl Identity {
    fn of(definition: &BindingDefinition, sources: &SourceMap) -> Identity {
        let Home::Source(span) = definition.home else { return Identity::Table(definition.home) };
        let place = sources.locate(span).map(|it| it.to_string());
        Identity::Text { place, name: definition.name.clone() }
    }
}

impl Default for Index {
    fn default() -> Index {
        Index::new()
    }
}

impl Index {
    pub fn new() -> Index {
        let mut expander = Expander::new(Options::default(), None);
        let (mut exports, mut names) = (HashMap::new(), BTreeMap::<_, Vec<_>>::new());
        for words in library_words() {
            let Some((library, exported)) = expander.built_in_exports(&words) else { continue };
            let table: BTreeMap<String, Binding> =
                exported.iter().map(|(name, binding)| (name.to_string(), *binding)).collect();
            for name in table.keys() {
                names.entry(name.clone()).or_default().push(library.clone());
            }
            exports.insert(library, table);
        }
        let top_level = expander.interaction_environment();
        for name in expander.bound_names(top_level) {
            names.entry(name).or_default();
        }
        Index { expander, exports, names, outlines: HashMap::new() }
    }

    /// Each public name, and the libraries that export it, the most usual first. A name has none if
    /// only files with no `import` see it.
    pub fn names(&self) -> &BTreeMap<String, Vec<String>> {
        &self.names
    }

    /// The public libraries, the most usual first.
    pub fn libraries(&mut self) -> Vec<Library> {
        library_words().iter().filter_map(|words| self.library(words)).collect()
    }

    /// Takes a name as an `import` has it, with or without its parentheses.
    pub fn library(&mut self, name: &str) -> Option<Library> {
        let words: Vec<&str> = name.trim().trim_matches(['(', ')']).split_whitespace().collect();
        let (name, _) = self.expander.built_in_exports(&words.join(" "))?;
        let names = self.exports.get(&name)?.keys().cloned().collect();
        Some(Library { text: built_in::library_comment(&path_of(&name)), name, names })
    }

    /// Each different meaning that the name has, starting with that in a file with no `import`.
    pub fn entries(&mut self, name: &str) -> Vec<Entry> {
        self.meanings(name).into_iter().map(|(_, entry)| entry).collect()
    }

    /// What the name means in a library such as `(srfi 1)`, or else in a file with no `import`.
    pub fn entry(&mut self, name: &str, library: Option<&str>) -> Option<Entry> {
        let library = match library {
            Some(written) => Some(self.library(written)?.name),
            None => None,
        };
        self.entries(name).into_iter().find(|entry| match &library {
            Some(library) => entry.libraries.contains(library),
            None => entry.needs_no_import,
        })
    }

    /// Describes a definition that another expander has found, under the name that its program
    /// uses.
    pub fn describe(
        &mut self,
        name: &str,
        definition: &BindingDefinition,
        sources: &SourceMap,
    ) -> Entry {
        let identity = Identity::of(definition, sources);
        let original = definition.name.as_deref().unwrap_or(name).trim_start_matches('%');
        for exported in [name, original] {
            let mut meanings = self.meanings(exported).into_iter();
            if let Some((_, entry)) = meanings.find(|(other, _)| *other == identity) {
                return entry.renamed(name);
            }
        }
        entry(name, definition, sources, &mut self.outlines)
    }

    fn meanings(&mut self, name: &str) -> Vec<(Identity, Entry)> {
        let top_level = self.expander.interaction_environment();
        let mut bindings = vec![(None, self.expander.top_level_binding(top_level, name))];
        for library in self.names.get(name).into_iter().flatten() {
            bindings.push((Some(library), self.exports[library].get(name).copied()));
        }
        let mut meanings: Vec<(Identity, Entry)> = Vec::new();
        for (library, binding) in bindings {
            let Some(definition) = binding.and_then(|it| self.expander.definition(it)) else {
                continue;
            };
            let sources = self.expander.sources();
            let identity = Identity::of(&definition, sources);
            let known = meanings.iter().position(|(other, _)| *other == identity);
            let position = known.unwrap_or_else(|| {
                meanings.push((identity, entry(name, &definition, sources, &mut self.outlines)));
                meanings.len() - 1
            });
            let (_, entry) = &mut meanings[position];
            match library {
                Some(library) => entry.libraries.push(library.clone()),
                None => entry.needs_no_import = true,
            }
        }
        meanings
    }
}

impl Entry {
    fn renamed(mut self, name: &str) -> Entry {
        self.name = name.to_owned();
        for signature in &mut self.signatures {
            signature.name = name.to_owned();
        }
        self
    }
}

type Outlines = HashMap<String, Rc<Outline>>;

/// An entry with no libraries yet.
fn entry(
    name: &str,
    definition: &BindingDefinition,
    sources: &SourceMap,
    files: &mut Outlines,
) -> Entry {
    let Description { signatures, text } = description(name, definition, sources, files);
    let kind = match (definition.is_syntax, signatures.is_empty()) {
        (true, _) => Kind::Syntax,
        (false, true) => Kind::Variable,
        (false, false) => Kind::Procedure,
    };
    let (libraries, needs_no_import) = (Vec::new(), false);
    Entry { name: String::new(), kind, signatures, text, libraries, needs_no_import }.renamed(name)
}

fn description(
    name: &str,
    definition: &BindingDefinition,
    sources: &SourceMap,
    files: &mut Outlines,
) -> Description {
    let name = definition.name.as_deref().unwrap_or(name);
    let mut found = match definition.home {
        Home::Primitive(primitive) => built_in::primitive(primitive),
        Home::Special(special) => built_in::special_form(special),
        Home::Source(span) => written(name, span, sources, files).unwrap_or_default(),
    };
    if let Some(value) = &definition.value {
        found = found.or_signatures(Signature::of_value(name, value));
    }
    if let Some(original) = &definition.original {
        let inherited = description(name, original, sources, files);
        if found.text.is_empty() && !inherited.text.is_empty() {
            let other = original.name.as_deref().unwrap_or_default().trim_start_matches('%');
            found.text = format!("Another name for `{other}`. {}", inherited.text);
        }
        found = found.or_signatures(inherited.signatures);
    }
    found
}

/// What the file says around the definition.
fn written(
    name: &str,
    span: Span,
    sources: &SourceMap,
    files: &mut Outlines,
) -> Option<Description> {
    let place = sources.locate(span)?;
    let (outline, imports) = if place.file.origin == Origin::User {
        (Rc::new(Outline::new(&place.file.text)), Vec::new())
    } else {
        let outline = built_in_outline(&place.file.name, files)?;
        let paths = imported_paths(&outline);
        (outline, paths.iter().filter_map(|path| built_in_outline(path, files)).collect())
    };
    // A built-in file has the same lines and columns with its comments as without.
    let symbol = outline.defined_name(outline.offset_of(place.line, place.column), name)?;
    Some(outline.describe(symbol, &imports.iter().map(Rc::as_ref).collect::<Vec<_>>()))
}

fn built_in_outline(path: &str, files: &mut Outlines) -> Option<Rc<Outline>> {
    let text = built_in::library_file(path)?;
    Some(files.entry(path.to_owned()).or_insert_with(|| Rc::new(Outline::new(text))).clone())
}

fn imported_paths(library: &Outline) -> Vec<String> {
    let declaration = find(&library.forms, |it| keyword(it) == Some("import"));
    let mut paths = Vec::new();
    for mut set in declaration.map(items).unwrap_or_default().iter().skip(1) {
        while let Some(inner) = items(set).get(1).filter(|it| keyword(it).is_some()) {
            set = inner;
        }
        paths.push(path_of(&set.to_string()));
    }
    paths
}

/// `srfi/1.sld` for `(srfi 1)`.
fn path_of(library: &str) -> String {
    format!("{}.sld", library.trim_matches(['(', ')']).replace(' ', "/"))
}

/// The names of the built-in libraries, as words, the most usual first.
fn library_words() -> Vec<String> {
    const ORDER: [&str; 6] = ["scheme base", "scheme ", "srfi", "brolga", "rnrs ", "rnrs"];
    let stems = brolga_library::paths().filter_map(|path| path.strip_suffix(".sld"));
    let mut names: Vec<String> = stems.map(|stem| stem.replace('/', " ")).collect();
    names.sort_by_cached_key(|name| {
        let group = ORDER.iter().position(|start| name.starts_with(start));
        let number = name.split(' ').nth(1).and_then(|word| word.parse::<u32>().ok());
        (group.unwrap_or(ORDER.len()), number, name.clone())
    });
    names
}
