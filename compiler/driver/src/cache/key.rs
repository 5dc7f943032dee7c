//! All that decides what a build makes, and is known before it starts.

use std::env;
use std::fmt::Write;
use std::path::Path;

use super::Digest;
use super::inputs::Stamp;
use crate::cli::{InterpArgs, RunArgs};
use crate::pipeline;

/// Those that the C compiler and the linker read. All of Brolga's own count too.
const LINKER_VARIABLES: [&str; 8] = [
    "COMPILER_PATH",
    "GCC_EXEC_PREFIX",
    "GNUTARGET",
    "LDEMULATION",
    "LD_LIBRARY_PATH",
    "LD_RUN_PATH",
    "LIBRARY_PATH",
    "PATH",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CacheKey(pub(super) Digest);

impl CacheKey {
    /// `None` if the system will not say which compiler or machine this is.
    pub fn of(args: &RunArgs) -> Option<CacheKey> {
        // No field is left out of these patterns, so a new option cannot be forgotten here.
        let RunArgs { program, code, c_libraries, no_cache: _ } = args;
        let InterpArgs { command_line: _, warnings, source } = program;
        let compiler = Stamp::of(Path::new("/proc/self/exe"))?;
        let file = program.file();
        let mut text = format!("{:?}", (compiler, file, warnings, source, code, c_libraries));

        let mut variables: Vec<_> = env::vars_os().collect();
        variables.retain(|(name, _)| {
            name.as_encoded_bytes().starts_with(b"BROLGA_")
                || LINKER_VARIABLES.iter().any(|known| name == known)
        });
        variables.sort();
        write!(text, " {variables:?}").ok()?;

        // An executable may name the current folder. For the file, this only keeps namesakes apart.
        let is_relative = c_libraries.folders.iter().any(|folder| folder.is_relative());
        if code.debug_info || is_relative || file.is_relative() {
            write!(text, " {:?}", env::current_dir().ok()?).ok()?;
        }
        // Machines may share a home folder.
        if pipeline::back_options(code).native_cpu {
            text += &std::fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?;
        }
        Some(CacheKey(Digest::of(text)))
    }
}
