//! Keeps the program's threads running while someone types at the prompt.

use std::io;
use std::os::fd::AsRawFd;

use brolga_interp::Interpreter;

use super::terminal::Terminal;
use crate::failure::{Failure, Result};
use crate::output;

/// What the line editor does as it finishes: it stops the terminal from marking pasted text.
const END_OF_EDITING: &str = "\x1b[?2004l\n";

pub enum Typed {
    /// The terminal comes back with it.
    Entry(Box<Terminal>, String),
    /// The session is over, with this status.
    End(u8),
}

pub fn next_entry(
    mut terminal: Terminal,
    names: Vec<String>,
    interpreter: &Interpreter,
) -> Result<Typed> {
    let edit = move || {
        let entry = terminal.next_entry(names)?;
        Ok(entry.map_or(Typed::End(0), |entry| Typed::Entry(Box::new(terminal), entry)))
    };
    if !interpreter.has_scheduler() {
        return edit();
    }

    // The editor can only block, so it gets a thread of the system's, and closes a pipe when done.
    let (finished, unfinished) =
        io::pipe().map_err(|error| Failure::new(format!("cannot make a pipe: {error}")))?;
    // SAFETY: all zeros is a valid `termios`, which the call overwrites.
    let settings = unsafe {
        let mut settings: libc::termios = std::mem::zeroed();
        libc::tcgetattr(libc::STDIN_FILENO, &mut settings);
        settings
    };
    let editor = std::thread::spawn(move || {
        let typed = edit();
        drop(unfinished);
        typed
    });
    let Some(status) = interpreter.run_threads_until_readable(finished.as_raw_fd()) else {
        return editor.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    };
    // The editor is left waiting, so it cannot put the terminal back as it was.
    // SAFETY: the pointer is to a `termios`.
    unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &settings) };
    output::print(END_OF_EDITING)?;
    Ok(Typed::End(status))
}
