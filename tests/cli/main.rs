//! Tests of the `brolga` command, used as a person would use it. Each module is one topic.

#[path = "../support/mod.rs"]
mod support;

#[path = "../generated/random.rs"]
mod random;

#[cfg(target_arch = "x86_64")]
mod aarch64;
mod build;
mod cache;
mod compare;
mod diagnostics;
mod doc;
mod emit;
mod examples;
mod explore;
mod exports;
mod faulty_programs;
mod foreign;
mod foreign_signatures;
mod layers;
mod limits;
mod lsp;
mod macros;
mod manual;
mod notes_server;
mod output_files;
mod passes;
mod ports;
mod profile;
mod repl;
mod run;
mod run_time_errors;
mod search_path;
mod surroundings;
mod system;
mod threads;
mod top_level;
mod usage;

const HELLO: (&str, &str) = ("hello.scm", "(display \"hello\") (newline)");
/// Unbalanced, so it is faulty whatever it imports.
const FAULTY: (&str, &str) = ("faulty.scm", "(display \"hello\"");

fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
