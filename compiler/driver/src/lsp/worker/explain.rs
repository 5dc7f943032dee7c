//! Optimises a program, for the remarks that `brolga explain` would print.

use std::path::Path;

use brolga_front::Options;

use super::Errand;
use crate::inspect::explain::notes;
use crate::lsp::analysis::Hint;
use crate::lsp::forms::{Forms, is_library};
use crate::lsp::uri::identity;

/// There are none for a program with errors.
pub fn hints(task: &Errand) -> Vec<Hint> {
    let mut text = task.entry_text().unwrap_or_default();
    let forms = Forms::read(&task.entry_point, &text).top_level;
    if !forms.is_empty() && forms.iter().all(is_library) {
        text += &program_that_uses_exports(task);
    }
    let mut expander = task.expander(Options::default());
    let expansion = expander.program_from_bytes(&task.entry_point, text.as_bytes());
    let Some(mut tree) = expansion.program else { return Vec::new() };
    if let Some(snapshot) = expander.take_snapshot() {
        brolga_interp::link_evaluator(snapshot, &mut tree);
    }
    let sources = expander.sources();
    let program = brolga_middle::compile(&tree, sources, &Default::default(), &mut |_, _, _| {});
    let mut hints = Vec::new();
    for note in notes(&program, sources) {
        let Some(file) = sources.file(note.span()) else { continue };
        hints.push(Hint {
            path: identity(Path::new(&file.name)),
            offset: (note.start - file.start) as usize,
            text: format!("{}: {}", note.kind.name(), note.text),
        });
    }
    hints
}

/// A library alone would be optimised away. This lets all that it exports escape, so the remarks
/// are those that hold whoever calls it.
fn program_that_uses_exports(task: &Errand) -> String {
    let mut expander = task.expander(Options::default());
    expander.program(&task.entry_point);
    let (mut imports, mut commands) = (String::new(), String::new());
    for (number, (library, variables)) in expander.exported_variables().iter().enumerate() {
        imports += &format!(" (prefix {library} library-{number}:)");
        for variable in variables {
            commands += "(write ";
            let name = format!("library-{number}:{variable}");
            brolga_reader::write_symbol(&mut commands, &name).expect("a string takes any text");
            commands += ")\n";
        }
    }
    format!("\n(import (only (scheme write) write){imports})\n{commands}")
}
