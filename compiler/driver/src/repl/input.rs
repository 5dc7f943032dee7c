//! Where the REPL's entries come from: a line editor on a terminal, or else plain lines.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};

use crate::failure::{Context, Failure, Result};

pub enum Input {
    Terminal(Box<Editor<Assistant, DefaultHistory>>),
    Plain(File),
}

impl Input {
    pub fn open() -> Result<Input> {
        if !io::stdin().is_terminal() {
            return Ok(Input::Plain(
                io::stdin().as_fd().try_clone_to_owned().or_cannot("read standard input")?.into(),
            ));
        }
        let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
        let mut editor = Editor::with_config(config.build()).map_err(terminal_failure)?;
        editor.set_helper(Some(Assistant::default()));
        // There is no history the first time, and a session works without one.
        history_file().into_iter().for_each(|file| _ = editor.load_history(&file));
        Ok(Input::Terminal(Box::new(editor)))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Input::Terminal(_))
    }

    /// Whole lines that end every form they begin. `None` at the end of the input.
    pub fn next_entry(&mut self, names: impl FnOnce() -> Vec<String>) -> Result<Option<Vec<u8>>> {
        let editor = match self {
            Input::Plain(file) => return plain_entry(file).or_cannot("read standard input"),
            Input::Terminal(editor) => editor,
        };
        editor.set_helper(Some(Assistant { names: names(), ..Assistant::default() }));
        let entry = match editor.readline("> ") {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(terminal_failure(error)),
        };
        if let Some(file) = history_file()
            .filter(|it| it.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok()))
        {
            let _ = editor.append_history(&file);
        }
        Ok(Some(entry.into()))
    }
}

/// Reads no further than it must, so that the program being evaluated can read what follows.
fn plain_entry(file: &mut File) -> io::Result<Option<Vec<u8>>> {
    let (mut entry, mut byte) = (Vec::new(), [0]);
    while file.read(&mut byte)? == 1 {
        entry.extend(byte);
        if byte == *b"\n" && is_complete(&String::from_utf8_lossy(&entry)) {
            break;
        }
    }
    Ok((!entry.is_empty()).then_some(entry))
}

fn is_complete(text: &str) -> bool {
    brolga_reader::is_complete(text, Default::default())
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    Some(state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("brolga/history"))
}

fn terminal_failure(error: ReadlineError) -> Failure {
    Failure::new(format!("cannot use the terminal: {error}"))
}

/// Completes names, matches parentheses, and says when an entry is whole.
#[derive(Default)]
pub struct Assistant {
    names: Vec<String>,
    brackets: MatchingBracketHighlighter,
}

impl rustyline::Helper for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor]
            .trim_end_matches(|it: char| !it.is_whitespace() && !"()[]'`,\"".contains(it))
            .len();
        let prefix = &line[start..cursor];
        Ok((
            start,
            self.names
                .iter()
                .filter(|name| !prefix.is_empty() && name.starts_with(prefix))
                .cloned()
                .collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_complete(context.input()) {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}
