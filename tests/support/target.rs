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
    Some(format!("qemu-{}", emulated_architecture()?))
}

/// The command that compiles C for them.
pub fn c_compiler() -> String {
    emulated_architecture().map_or("cc".into(), |name| format!("{name}-linux-gnu-gcc"))
}

/// As the names of tools spell it.
fn emulated_architecture() -> Option<String> {
    Some(emulated_target()?.trim_end_matches("-linux").replace('-', "_"))
}
