//! `brolga repl`: reads forms, evaluates them in the interpreter, and prints their values.

mod background;
mod pipe;
mod terminal;
mod transcript;

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::Relaxed;

use brolga_doc::Index;
use brolga_interp::{Ending, Interpreter};
use brolga_reader::Datum;
use brolga_runtime::interrupt::{INTERRUPTED, catch_ctrl_c};
use brolga_source::{Diagnostic, Origin, Span};
use brolga_tree::{Expr, ExprKind, GlobalId, Item};
use clap::Args;

use crate::cli::SourceFlags;
use crate::diagnostics::Reporter;
use crate::failure::{Failure, Result, Status};
use crate::{doc, output, pipeline};
use background::Typed;
use pipe::Pipe;
use terminal::Terminal;
use transcript::{Transcript, TranscriptView};

const EXAMPLES: &str = "\
Examples:
  brolga repl                       Start with everything that a file with no import has
  brolga repl -I lib                Also find libraries in lib/
  echo '(expt 2 100)' | brolga repl";

const HELP: &str = "\
Type a form to evaluate it. (import ...) and (load \"file\") work here too.
  ,doc NAME      describe a procedure, a macro or a library
  ,expand FORM   show the form with its macros expanded
  ,ir FORM       show the optimised IR of a form, or of the procedure with that name
  ,help          show this
  ,quit          leave, as Ctrl-D does
Tab completes a name, and Ctrl-C stops an evaluation.
";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct ReplArgs {
    #[command(flatten)]
    source: SourceFlags,
}

struct Repl {
    interpreter: Interpreter,
    print_results: GlobalId,
    transcript: Transcript,
    /// `#!fold-case` lasts from one entry to the next.
    reader_options: brolga_reader::Options,
    /// Made for the first `,doc`.
    index: Option<Index>,
}

pub fn repl(args: &ReplArgs) -> Result<Status> {
    let options = pipeline::front_options(&args.source);
    let interpreter = Interpreter::interactive(options.clone(), vec!["repl".into()]);
    let (print_results, evaluation) = interpreter
        .with_expander(|expander| expander.standard_variable("eval repl", "print-results"))
        .map_err(|_| Failure::internal("the standard libraries do not expand"))?;
    interpreter.evaluate(&evaluation);
    let (transcript, reader_options) = (Transcript::new(options), Default::default());
    let mut repl = Repl { interpreter, print_results, transcript, reader_options, index: None };
    let status = if io::stdin().is_terminal() { repl.converse()? } else { repl.follow_pipe()? };
    Ok(Status(repl.interpreter.finish(status)))
}

impl Repl {
    fn converse(&mut self) -> Result<u8> {
        let mut terminal = Terminal::open()?;
        self.interpreter.with_expander(|expander| expander.attend());
        output::print(concat!("Brolga ", env!("CARGO_PKG_VERSION"), ". Type ,help for help.\n"))?;
        catch_ctrl_c();
        loop {
            let entry;
            (terminal, entry) =
                match background::next_entry(terminal, self.bound_names(), &self.interpreter)? {
                    Typed::Entry(terminal, entry) => (*terminal, entry),
                    Typed::End(status) => return Ok(status),
                };
            if let Some(status) = self.respond(entry)? {
                return Ok(status);
            }
            // The prompt would erase an unfinished line.
            self.interpreter.fresh_line();
            self.interpreter.flush_ports();
        }
    }

    fn follow_pipe(&mut self) -> Result<u8> {
        let mut pipe = Pipe::default();
        while let Some(entry) = pipe.next_entry(&self.interpreter) {
            if let Some(status) = self.respond(entry)? {
                return Ok(status);
            }
        }
        Ok(pipe.exit_status.get().unwrap_or(0))
    }

    /// Gives the exit status, if the entry ends the session.
    fn respond(&mut self, entry: String) -> Result<Option<u8>> {
        let Some(line) = entry.trim().strip_prefix(',') else {
            return Ok(self.read(entry).iter().find_map(|form| self.evaluate(form)));
        };
        let (command, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match command {
            "quit" | "q" => return Ok(Some(0)),
            "help" | "h" | "?" => output::print(HELP)?,
            "doc" => match self.describe(rest.trim()) {
                Ok(text) => output::print(&text)?,
                Err(failure) => Reporter::default().report_failure(&failure),
            },
            "expand" | "ir" => {
                let view =
                    if command == "ir" { TranscriptView::Ir } else { TranscriptView::Expansion };
                for form in self.read(rest.into()) {
                    self.transcript.show(&form, view)?;
                }
            }
            _ => Reporter::default().report_failure(
                &Failure::new(format!("there is no command `,{command}`"))
                    .hint("`,help` lists them"),
            ),
        }
        Ok(None)
    }

    /// What the name means in this session, or failing that, anywhere.
    fn describe(&mut self, name: &str) -> Result<String> {
        let index = self.index.get_or_insert_default();
        let entry = self.interpreter.with_expander(|expander| {
            let environment = expander.interaction_environment();
            let binding = expander.top_level_binding(environment, name)?;
            let definition = expander.definition(binding)?;
            Some(index.describe(name, &definition, expander.sources()))
        });
        match entry {
            Some(entry) => Ok(doc::show_entry(&entry)),
            None => doc::look_up(index, name),
        }
    }

    fn read(&mut self, text: String) -> Vec<Datum> {
        let options = self.reader_options;
        self.reader_options = brolga_reader::options_after(&text, options);
        let forms = self.interpreter.with_expander(|expander| {
            let (sources, text) = (expander.sources_mut(), Cow::Owned(text.into()));
            brolga_reader::read_source(sources, "<input>", text, Origin::User, options)
        });
        self.reported(forms).unwrap_or_default()
    }

    fn evaluate(&mut self, form: &Datum) -> Option<u8> {
        INTERRUPTED.store(false, Relaxed);
        let evaluation = self.interpreter.with_expander(|expander| {
            let (environment, form) =
                (expander.interaction_environment(), expander.adopt(form.clone()));
            expander.expand(environment, form)
        });
        let mut evaluation = self.reported(evaluation)?;
        let has_value = evaluation.has_value;
        if let Some(Item::Run(value)) = evaluation.items.pop_if(|_| has_value) {
            let printer = Expr { kind: ExprKind::Global(self.print_results), span: Span::NONE };
            let kind = ExprKind::Call(Box::new(printer), vec![value]);
            evaluation.items.push(Item::Run(Expr { kind, span: Span::NONE }));
        }
        let ending = self.interpreter.evaluate(&evaluation);
        self.interpreter.flush_ports();
        match ending {
            Ending::Exited(status) => return Some(status),
            Ending::Returned => self.transcript.record(form, !has_value),
            Ending::Interrupted => output::print_error("\ninterrupted\n"),
            Ending::Failed => {}
        }
        if !matches!(ending, Ending::Returned) {
            self.interpreter.return_to_primordial();
        }
        None
    }

    fn reported<T>(&self, result: std::result::Result<T, Vec<Diagnostic>>) -> Option<T> {
        let report = |errors: Vec<_>| {
            self.interpreter.flush_ports();
            self.interpreter.with_expander(|it| Reporter::default().report(&errors, it.sources()));
        };
        result.map_err(report).ok()
    }

    fn bound_names(&self) -> Vec<String> {
        self.interpreter.with_expander(|expander| {
            let environment = expander.interaction_environment();
            expander.bound_names(environment)
        })
    }
}
