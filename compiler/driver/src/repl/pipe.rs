//! The REPL's entries from a pipe or a file. They are read from the program's own standard input,
//! one form at a time, so that `read` in one form gets what follows it.

use std::cell::Cell;
use std::convert::Infallible;

use brolga_interp::Interpreter;
use brolga_reader::CharSource;

/// The commands that a form follows, which may go on over several lines.
const TAKE_A_FORM: [&str; 2] = [",expand", ",ir"];

#[derive(Default)]
pub struct Pipe {
    /// A character that was taken to see the one after it, and that belongs to the next entry.
    ahead: Option<char>,
    /// Set if one of the program's threads has exited while the input was awaited.
    pub exit_status: Cell<Option<u8>>,
}

/// Records the characters that the reader takes.
struct Recorder<'a> {
    interpreter: &'a Interpreter,
    ahead: &'a mut Option<char>,
    exit_status: &'a Cell<Option<u8>>,
    text: String,
}

impl Pipe {
    /// The text of one form or command. `None` at the end of the input.
    pub fn next_entry(&mut self, interpreter: &Interpreter) -> Option<String> {
        let Pipe { ahead, exit_status } = self;
        let mut input = Recorder { interpreter, ahead, exit_status, text: String::new() };
        input.skip_blank_lines();
        if input.next()? == ',' {
            input.take_while(|c| !c.is_whitespace());
            if TAKE_A_FORM.contains(&input.text.trim()) {
                input.take_while(|c| c == ' ');
            } else {
                input.take_while(|c| c != '\n');
            }
        }
        if !input.text.contains(',') || input.next() != Some('\n') {
            brolga_reader::skip_datum(&mut input);
        }
        input.finish_line();
        let text = input.text;
        if self.exit_status.get().is_none() { Some(text) } else { None }
    }
}

impl Recorder<'_> {
    fn next(&self) -> Option<char> {
        self.ahead.or_else(|| self.peek_input())
    }

    /// The program's threads run while there is nothing to read.
    fn peek_input(&self) -> Option<char> {
        let Recorder { interpreter, exit_status, .. } = self;
        while exit_status.get().is_none() {
            if !interpreter.has_scheduler() || interpreter.is_input_ready() {
                return interpreter.peek_input();
            }
            exit_status.set(interpreter.run_threads_until_readable(libc::STDIN_FILENO));
        }
        None
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) {
        while let Some(c) = self.next().filter(|&c| is_wanted(c)) {
            self.advance(c);
        }
    }

    /// Comments count as blank, so that a command may follow one.
    fn skip_blank_lines(&mut self) {
        loop {
            self.take_while(char::is_whitespace);
            if self.next() != Some(';') {
                return self.text.clear();
            }
            self.take_while(|c| c != '\n');
        }
    }

    /// Takes the rest of the line if it holds nothing, so that `read-line` gets the next one.
    fn finish_line(&mut self) {
        self.take_while(|c| matches!(c, ' ' | '\t' | '\r'));
        if self.next() == Some(';') {
            self.take_while(|c| c != '\n');
        }
        if self.next() == Some('\n') {
            self.advance('\n');
        }
    }
}

impl CharSource for Recorder<'_> {
    type Error = Infallible;

    fn peek(&mut self) -> Result<Option<char>, Infallible> {
        Ok(self.next())
    }

    fn peek_second(&mut self) -> Result<Option<char>, Infallible> {
        if self.ahead.is_none() {
            *self.ahead = self.interpreter.peek_input();
            self.interpreter.skip_input();
        }
        Ok(self.interpreter.peek_input())
    }

    fn advance(&mut self, peeked: char) {
        if self.ahead.take().is_none() {
            self.interpreter.skip_input();
        }
        self.text.push(peeked);
    }

    fn offset(&self) -> u32 {
        self.text.len() as u32
    }
}
