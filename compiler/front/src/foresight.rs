//! What a program may have done by the time it gets to a form: written a file that it then loads,
//! or changed its own top level with `load` or `eval`.
//!
//! This must be known before the next form is expanded, so it goes by the names in the source. A
//! command may run whatever it mentions, and whatever the definitions of those names mention.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::symbol::SyntaxSymbol;
use crate::syntax::{Syntax, SyntaxKind};

/// Procedures whose first argument names the file that they change.
const WRITERS: [&str; 7] = [
    "open-output-file",
    "open-binary-output-file",
    "call-with-output-file",
    "with-output-to-file",
    "open-file-output-port",
    "open-file-input/output-port",
    "delete-file",
];
/// Procedures that may change any file, or which file a name means.
const MEDDLERS: [&str; 6] =
    ["system", "process", "open-process-ports", "rename-file", "current-directory", "cd"];

/// No more of a form than this is looked at. Macros can make one that is exponentially large.
const MAX_PARTS: usize = 10_000_000;

#[derive(Default)]
pub struct Foresight {
    /// Forms that have not been looked at, each with the name that it defines.
    unseen: Vec<(Option<SyntaxSymbol>, Syntax)>,
    /// The definitions of names that no command has led to.
    dormant: FxHashMap<SyntaxSymbol, Vec<Syntax>>,
    reached: FxHashSet<SyntaxSymbol>,
    written: Vec<String>,
    may_write_anything: bool,
    /// The names that quoted code defines or assigns.
    quoted_definitions: FxHashSet<SyntaxSymbol>,
    has_quoted_macro: bool,
}

impl Foresight {
    pub fn note(&mut self, defines: Option<&SyntaxSymbol>, form: &Syntax) {
        let is_inert = |keyword| ["lambda", "case-lambda", "syntax-rules"].contains(&keyword);
        let waits = form.head().is_some_and(|head| is_inert(head.name.as_str()));
        let is_alias = form.as_identifier().is_some();
        let dormant_name = if waits || is_alias { defines.cloned() } else { None };
        self.unseen.push((dormant_name, form.clone()));
    }

    pub fn may_have_written(&mut self, path: &Path) -> bool {
        self.catch_up();
        let is_same = |written: &String| Path::new(written).file_name() == path.file_name();
        self.may_write_anything || self.written.iter().any(is_same)
    }

    pub fn may_have_called(&mut self, name: &SyntaxSymbol) -> bool {
        self.catch_up();
        self.reached.contains(name)
    }

    /// Whether quoted code, which `eval` may be given, defines a macro.
    pub fn has_quoted_macro(&mut self) -> bool {
        self.catch_up();
        self.has_quoted_macro
    }

    pub fn quoted_definitions(&mut self) -> &FxHashSet<SyntaxSymbol> {
        self.catch_up();
        &self.quoted_definitions
    }

    fn catch_up(&mut self) {
        let mut pending = Vec::new();
        for (defines, form) in std::mem::take(&mut self.unseen) {
            match defines {
                Some(name) if !self.reached.contains(&name) => {
                    self.dormant.entry(name).or_default().push(form);
                }
                _ => pending.push(form),
            }
        }
        for _ in 0..MAX_PARTS {
            let Some(form) = pending.pop() else { break };
            self.visit(&form, &mut pending);
        }
    }

    fn visit(&mut self, form: &Syntax, pending: &mut Vec<Syntax>) {
        if let Some(identifier) = form.as_identifier() {
            let name = identifier.name.as_str();
            if self.reached.insert(identifier.name.clone()) {
                self.may_write_anything |= WRITERS.contains(&name) || MEDDLERS.contains(&name);
                pending.extend(self.dormant.remove(&identifier.name).unwrap_or_default());
            }
            return;
        }
        match form.as_declaration() {
            Some(("quote", [datum])) => return self.visit_quoted(datum),
            Some(("quasiquote", [template])) => self.visit_quoted(template),
            Some(("current-directory", [])) => return,
            Some((name, [path, rest @ ..]))
                if WRITERS.contains(&name)
                    && let Some(path) = path.as_string() =>
            {
                self.written.push(path.into());
                return pending.extend_from_slice(rest);
            }
            _ => {}
        }
        pending.extend(form.parts().cloned());
    }

    fn visit_quoted(&mut self, datum: &Syntax) {
        let mut pending = vec![datum];
        for _ in 0..MAX_PARTS {
            let Some(form) = pending.pop() else { break };
            match form.as_declaration() {
                Some(("define-syntax" | "define-macro" | "import", _)) => {
                    self.has_quoted_macro = true
                }
                Some(("define" | "set!", [target, ..])) => {
                    let name = target.as_identifier().or(target.head());
                    self.quoted_definitions.extend(name.map(|it| it.name.clone()));
                }
                _ => {}
            }
            pending.extend(form.parts().filter(|part| matches!(part.kind(), SyntaxKind::List(..))));
        }
    }
}
