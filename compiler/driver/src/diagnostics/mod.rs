//! Shows diagnostics and failures, to people or to programs.

mod json;
mod render;

use std::collections::HashSet;

use annotate_snippets::Renderer;
use brolga_source::{Diagnostic, Severity, SourceMap, Span};
use clap::ValueEnum;

pub use self::render::clip;
use crate::failure::Failure;
use crate::output;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// Text for people
    #[default]
    Human,
    /// One JSON object per line, on standard output
    Json,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Reporter {
    pub format: MessageFormat,
    pub hide_warnings: bool,
}

impl Reporter {
    pub fn report(&self, diagnostics: &[Diagnostic], sources: &SourceMap) {
        for diagnostic in self.choose(diagnostics) {
            self.show(&diagnostic, sources);
        }
    }

    /// What [`Reporter::report`] shows to people, in colour.
    pub fn text(&self, diagnostics: &[Diagnostic], sources: &SourceMap) -> String {
        self.choose(diagnostics).iter().map(|it| for_people(it, sources)).collect()
    }

    /// Each distinct diagnostic, once. Of a flood, the start and a count of the rest.
    fn choose(&self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let mut chosen = Vec::new();
        let limit = match self.format {
            MessageFormat::Human => 20,
            MessageFormat::Json => 200,
        };
        let mut seen = HashSet::new();
        let (mut errors, mut warnings) = (0, 0);
        for diagnostic in diagnostics {
            let count = match diagnostic.severity {
                Severity::Error => &mut errors,
                Severity::Warning if self.hide_warnings => continue,
                Severity::Warning => &mut warnings,
            };
            let places: Vec<Span> = diagnostic.secondary.iter().map(|label| label.span).collect();
            if seen.insert((diagnostic.primary.span, &diagnostic.message, places)) {
                *count += 1;
                if *count <= limit {
                    chosen.push(diagnostic.clone());
                }
            }
        }
        for (count, severity) in [(warnings, Severity::Warning), (errors, Severity::Error)] {
            if count > limit {
                let kind = severity_name(severity);
                let message = format!("only the first {limit} of {count} {kind}s are shown");
                chosen.push(Diagnostic { severity, ..Diagnostic::error(Span::NONE, message) });
            }
        }
        chosen
    }

    pub fn report_failure(&self, failure: &Failure) {
        if let Some(message) = &failure.message {
            let mut diagnostic = Diagnostic::error(Span::NONE, message);
            diagnostic
                .hints
                .extend(failure.hint.iter().flat_map(|it| it.lines()).map(String::from));
            self.show(&diagnostic, &SourceMap::default());
        }
    }

    fn show(&self, diagnostic: &Diagnostic, sources: &SourceMap) {
        match self.format {
            MessageFormat::Human => output::print_error(&for_people(diagnostic, sources)),
            MessageFormat::Json => {
                let text = render::render(&Renderer::plain(), diagnostic, sources);
                let object = json::describe(diagnostic, sources, &text);
                if let Err(failure) = output::print(&format!("{object}\n")) {
                    Reporter::default().report_failure(&failure);
                }
            }
        }
    }
}

fn for_people(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let gap = if diagnostic.primary.span == Span::NONE { "" } else { "\n" };
    format!("{}\n{gap}", render::render(&Renderer::styled(), diagnostic, sources))
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}
