//! The kinds of machine that executables are made for.

use std::fmt;

/// Values, frames and tables are laid out alike on all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    X86_64,
    Aarch64,
}

impl Target {
    pub const ALL: [Target; 2] = [Target::X86_64, Target::Aarch64];

    /// The one that this code runs on.
    pub const HOST: Target = cfg_select! {
        target_arch = "x86_64" => Target::X86_64,
        target_arch = "aarch64" => Target::Aarch64,
        _ => compile_error!("Brolga runs only on x86-64 and AArch64"),
    };

    /// As `--target` spells it.
    pub const fn name(self) -> &'static str {
        match self {
            Target::X86_64 => "x86-64-linux",
            Target::Aarch64 => "aarch64-linux",
        }
    }

    /// As `cond-expand` spells it.
    pub const fn feature(self) -> &'static str {
        match self {
            Target::X86_64 => "x86-64",
            Target::Aarch64 => "aarch64",
        }
    }

    /// As Rust and Cranelift spell it.
    pub const fn triple(self) -> &'static str {
        match self {
            Target::X86_64 => "x86_64-unknown-linux-gnu",
            Target::Aarch64 => "aarch64-unknown-linux-gnu",
        }
    }
}

impl Default for Target {
    fn default() -> Target {
        Target::HOST
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
