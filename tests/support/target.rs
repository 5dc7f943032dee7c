//! Lets the program tests and the random programs run on another target, under QEMU.

use std::env;

/// The target that `TEST_TARGET` names, if it is set.
pub fn emulated_target() -> Option<String> {
    env::var("TEST_TARGET").ok().filter(|name| !name.is_empty())
}

/// What `brolga build` needs to make executables for the target under test.
pub fn target_flag() -> Option<String> {
    emulated_target().map(|name| format!("--target={name}"))
}

/// The command that must start those executables, if this machine cannot.
pub fn emulator() -> Option<String> {
    let target = emulated_target()?;
    Some(format!("qemu-{}", target.trim_end_matches("-linux").replace('-', "_")))
}
