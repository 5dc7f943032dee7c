//! Shows what a form expands or compiles to. It is put at the end of a program made of the
//! session's definitions, so that looking at it changes nothing in the session itself.

use std::fmt::Write;
use std::path::Path;

use brolga_front::Options;
use brolga_middle::print::Names;
use brolga_reader::Datum;
use brolga_source::Span;
use brolga_tree::print::TreePrinter;

use crate::diagnostics::Reporter;
use crate::failure::Result;
use crate::inspect::listing;
use crate::inspect::selection::Selection;
use crate::output;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TranscriptView {
    Expansion,
    Ir,
}

pub struct Transcript {
    options: Options,
    /// Each with the name that it defines, if that shows.
    definitions: Vec<(Option<String>, String)>,
}

impl Transcript {
    pub fn new(options: Options) -> Transcript {
        Transcript { options, definitions: Vec::new() }
    }

    /// Notes a form that has been evaluated.
    pub fn record(&mut self, form: &Datum, defines: bool) {
        match form.as_list() {
            Some([load, file])
                if load.as_symbol() == Some("load")
                    && matches!(file.kind, brolga_reader::DatumKind::String(_)) =>
            {
                self.definitions.push((None, format!("(include {file})")));
            }
            _ if defines => {
                let name = defined_name(form).map(str::to_owned);
                self.definitions.retain(|(earlier, _)| name.is_none() || *earlier != name);
                self.definitions.push((name, form.to_string()));
            }
            _ => {}
        }
    }

    pub fn show(&self, form: &Datum, view: TranscriptView) -> Result<()> {
        // The first form keeps a later `import` from making this a program with imports only.
        let mut text = String::from("#t\n");
        let name = defined_name(form).or(form.as_symbol());
        for (_, definition) in self
            .definitions
            .iter()
            .filter(|(it, _)| it.is_none() || it.as_deref() != defined_name(form))
        {
            let _ = writeln!(text, "{definition}");
        }
        let start = text.len();
        // Writing a procedure keeps it whole, and ready for any arguments.
        let _ = match (name, view) {
            (None, TranscriptView::Expansion) => write!(text, "{form}"),
            (None, TranscriptView::Ir) => write!(text, "(write (lambda () {form}))"),
            (Some(name), _) => write!(text, "{form}\n(write {})", Datum::symbol(name, Span::NONE)),
        };

        let mut expander = brolga_interp::expander(self.options.clone());
        let expansion = expander.program_from_bytes(Path::new("<input>"), text.as_bytes());
        let sources = expander.sources();
        let Some(tree) = expansion.program else {
            Reporter::default().report(&expansion.diagnostics, sources);
            return Ok(());
        };
        let file = &sources.files()[0];
        let span = Span { start: file.start + start as u32, end: file.start + text.len() as u32 };
        if view == TranscriptView::Expansion {
            let own = Selection::Within(vec![span]);
            let mut items: Vec<_> =
                tree.items.iter().filter(|it| own.has_span(it.value().span, true)).collect();
            items.truncate(items.len() - usize::from(name.is_some()));
            let lines =
                items.into_iter().flat_map(|item| TreePrinter::new(&tree.tables).item(item));
            return output::print(&lines.map(|(line, _)| line + "\n").collect::<String>());
        }
        let selection = name
            .and_then(|name| Selection::named(name, &tree, sources).ok())
            .unwrap_or(Selection::Within(vec![span]));
        let program =
            brolga_middle::compile(&tree, sources, &Default::default(), &mut |_, _, _| {});
        output::print(&listing::text(&listing::cps(
            &program,
            sources,
            &selection,
            &mut Names::default(),
        )))
    }
}

/// The name in `(define name ...)` or `(define (name ...) ...)`.
fn defined_name(form: &Datum) -> Option<&str> {
    let [keyword, target, ..] = form.as_list()? else { return None };
    let name = match &target.kind {
        brolga_reader::DatumKind::List(parts, _) => parts.first()?,
        _ => target,
    };
    if keyword.as_symbol() == Some("define") { name.as_symbol() } else { None }
}
