//! What the fuzz targets share.

use brolga_source::{Diagnostic, SourceMap, Span};

/// Passes over syntax recurse, so the compiler runs them on a stack of this size.
const STACK_BYTES: usize = 1 << 30;

pub fn on_large_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, work).expect("room for the stack");
    });
}

/// Every span must be whole characters of one file, or it could not be shown.
pub fn assert_showable(diagnostics: &[Diagnostic], sources: &SourceMap) {
    for diagnostic in diagnostics {
        let labels = diagnostic.secondary.iter().chain([&diagnostic.primary]);
        for span in labels.map(|label| label.span).filter(|&span| span != Span::NONE) {
            let file = sources.file(span).expect("a span in a file");
            let range = (span.start - file.start) as usize..(span.end - file.start) as usize;
            assert!(file.text.get(range).is_some(), "{diagnostic:?}");
        }
    }
}
