//! The libraries that are known so far.

use std::rc::Rc;

use brolga_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::input::library_name::{LibraryName, Version};
use crate::macros::Exports;
use crate::names::environment::NameTable;
use crate::syntax::binding::{Binding, EnvironmentId};
use crate::syntax::symbol::SyntaxSymbol;

#[derive(Default)]
pub struct Libraries {
    /// The user's. Built-in libraries do not see them.
    pub defined: FxHashMap<LibraryName, DefinedLibrary>,
    /// The built-in ones whose exports have been read.
    pub standard: Vec<Standard>,
    /// By the number in [`Binding::Export`].
    pub exports: Vec<Export>,
    /// Why a library could not be loaded, so that each importer gets the very same error.
    pub failed: FxHashMap<LibraryName, Box<Diagnostic>>,
    /// Those being defined, outermost first, each with its form.
    pub open: Vec<(LibraryName, Span)>,
    /// The names of the environments that were lately asked for, by their import sets as written.
    pub shared_imports: FxHashMap<String, Rc<NameTable>>,
}

#[derive(Clone)]
pub struct DefinedLibrary {
    pub version: Version,
    pub exports: Exports,
}

pub struct Standard {
    pub name: LibraryName,
    /// Where its text starts in the source map.
    pub start: u32,
    pub exports: Exports,
    /// Made when one of its names is first used.
    pub top: Option<EnvironmentId>,
}

pub struct Export {
    /// An index into [`Libraries::standard`].
    pub library: usize,
    /// As the library itself spells it.
    pub name: SyntaxSymbol,
    /// What it has turned out to be.
    pub binding: Option<Binding>,
}
