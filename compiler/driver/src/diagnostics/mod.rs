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
    /// Shows each distinct diagnostic once. Of a flood, shows the start and counts the rest.
    pub fn report(&self, diagnostics: &[Diagnostic], sources: &SourceMap) {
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
                    self.show(diagnostic, sources);
                }
            }
        }
        for (count, severity) in [(warnings, Severity::Warning), (errors, Severity::Error)] {
            if count > limit {
                let kind = severity_name(severity);
                let message = format!("only the first {limit} of {count} {kind}s are shown");
                self.show(
                    &Diagnostic { severity, ..Diagnostic::error(Span::NONE, message) },
                    sources,
                );
            }
        }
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
        let text = |renderer: Renderer| render::render(&renderer, diagnostic, sources);
        match self.format {
            MessageFormat::Human => {
                let gap = if diagnostic.primary.span == Span::NONE { "" } else { "\n" };
                output::print_error(&format!("{}\n{gap}", text(Renderer::styled())));
            }
            MessageFormat::Json => {
                let object = json::describe(diagnostic, sources, &text(Renderer::plain()));
                if let Err(failure) = output::print(&format!("{object}\n")) {
                    Reporter::default().report_failure(&failure);
                }
            }
        }
    }
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}
