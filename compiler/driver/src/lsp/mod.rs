//! `brolga lsp`, the language server.
//!
//! Expanding a file runs its macros, which may never end or may exhaust memory. So the server
//! expands nothing itself. A worker process does, and gives back an [`analysis::Analysis`]: plain
//! data from which every request is answered.
//!
//! | Modules | Job |
//! | --- | --- |
//! | `transport`, `text`, `uri` | messages, positions and file names as the protocol has them |
//! | `forms`, `workspace` | what can be told from files without expanding them |
//! | `analysis`, `worker` | what expanding tells, and the process that finds it out |
//! | `librarian` | the documentation of built-in names |
//! | `snapshot` | the open documents at one moment, and their analyses |
//! | `requests`, `diagnostics` | the answers |
//! | `server` | the loop that takes messages in |

mod analysis;
mod diagnostics;
mod forms;
mod librarian;
mod requests;
mod server;
mod snapshot;
mod text;
mod transport;
mod uri;
mod worker;
mod workspace;

use std::io;
use std::thread;

use clap::Args;

use crate::cli::SourceFlags;
use crate::failure::{Result, Status};

const EXAMPLES: &str = "\
An editor starts this command. docs/editors.md has the set-up for Emacs, Neovim and Helix.

Examples:
  brolga lsp
  brolga lsp -I lib    Look for libraries in the project's lib/ too";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct LspArgs {
    /// Stop the macros of a top-level form once they have run for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    macro_seconds: u64,
    /// Changes nothing, but some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
    /// Internal: do one job for the server
    #[arg(long, hide = true)]
    worker: bool,
    #[command(flatten)]
    source: SourceFlags,
}

pub fn lsp(args: &LspArgs) -> Result<Status> {
    if args.worker { worker::serve_one_job() } else { server::serve(args) }
}

/// Starts a thread with room to walk the deepest datum that the reader allows.
fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    const STACK_BYTES: usize = 64 << 20;
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map(drop)
}
