//! The commands in the README and the manual work, and print what the pages say that they print.
//! `INSTA_UPDATE=always cargo test --test cli` rewrites the pages' output along with the snapshots.

use std::fs;
use std::path::Path;

use crate::support::{Run, Sandbox, repository};

/// Runs the page's `console` blocks in one folder. A block of code that opens with `;; NAME` is
/// first saved there under that name.
fn check_transcripts(page: &str) {
    let path = repository().join(page);
    let old = fs::read_to_string(&path).unwrap();
    let (sandbox, mut commands) = (Sandbox::new(), 0);
    let mut parts: Vec<String> = old.split("```").map(String::from).collect();
    for block in parts.iter_mut().skip(1).step_by(2) {
        if let Some(program) = block.strip_prefix("scheme\n").or(block.strip_prefix("lisp\n"))
            && let Some(name) = program.lines().next().and_then(|it| it.strip_prefix(";; "))
        {
            sandbox.write(name, program);
        } else if block.starts_with("console\n") {
            let mut transcript = String::from("console\n");
            for command in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
                let printed = sandbox.shell(&format!("exec 2>&1; {command}")).stdout;
                transcript += format!("$ {command}\n{printed}").trim_end();
                transcript.push('\n');
                commands += 1;
            }
            *block = transcript;
        } else if let Some(excerpt) = block.strip_prefix("console varies\n$ ") {
            check_excerpt(&sandbox, excerpt);
        }
    }
    assert!(commands > 0, "{page} has no commands");
    let new = parts.join("```");
    if std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
        fs::write(path, new).unwrap();
    } else {
        let difference = similar::TextDiff::from_lines(&old, &new);
        assert!(old == new, "{page} is out of date:\n{}", difference.unified_diff());
    }
}

/// Runs a command whose figures differ from run to run. But for those, the lines after it must be
/// among what it prints, in order.
fn check_excerpt(sandbox: &Sandbox, excerpt: &str) {
    let words = |line: &str| line.replace(|c: char| c.is_ascii_digit() || ". ".contains(c), "");
    let (command, shown) = excerpt.split_once('\n').unwrap();
    let printed = sandbox.shell(&format!("exec 2>&1; {command}")).succeeds().stdout;
    let mut lines = printed.lines().map(words);
    for line in shown.lines() {
        assert!(lines.any(|it| it == words(line)), "no line like `{line}` in:\n{printed}");
    }
}

#[test]
fn tutorial() {
    check_transcripts("docs/tutorial.md");
}

#[test]
fn inspecting() {
    check_transcripts("docs/inspecting.md");
}

#[test]
fn looking_up() {
    check_transcripts("docs/looking-up.md");
}

#[test]
fn errors() {
    check_transcripts("docs/errors.md");
}

#[test]
fn threads_and_sockets() {
    check_transcripts("docs/threads.md");
    check_transcripts("docs/sockets.md");
}

#[test]
fn libraries() {
    check_transcripts("docs/libraries.md");
}

#[test]
fn system() {
    check_transcripts("docs/system.md");
}

#[test]
fn parallel() {
    check_transcripts("docs/parallel.md");
}

#[test]
fn text_libraries() {
    check_transcripts("docs/text-libraries.md");
}

#[test]
fn ffi() {
    check_transcripts("docs/ffi.md");
}

#[test]
fn chez() {
    check_transcripts("docs/chez.md");
}

/// Runs the README's `sh` blocks in a copy of the examples. The `brolga` under test stands in for
/// the one that Cargo would build; `.ci/install` does the installing for real.
#[test]
fn readme() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.command("cp").arg("-R").arg(repository().join("examples")).arg(".").run().succeeds();
    let blocks = readme.split("```").skip(1).step_by(2).filter_map(|it| it.strip_prefix("sh\n"));
    let mut printed = String::new();
    for line in blocks.flat_map(str::lines) {
        let words: Vec<&str> = line.split_whitespace().take_while(|&word| word != "#").collect();
        match words[..] {
            [] | ["cargo", "test", ..] | ["cargo", "install", "--locked", "--git", _, "brolga"] => {
            }
            ["cargo", "install", "--locked", "--path", folder] => {
                assert_eq!(repository().join(folder), Path::new(env!("CARGO_MANIFEST_DIR")));
            }
            ["cargo", "run", "--release", "--", ..] => {
                printed += &sandbox
                    .shell(&line.replacen("cargo run --release --", "brolga", 1))
                    .succeeds()
                    .stdout;
            }
            ["cargo" | "git", ..] => panic!("this test does not know how to check `{line}`"),
            _ => printed += &sandbox.shell(line).succeeds().stdout,
        }
    }
    assert!(printed.contains("Hello, world!"), "{printed}");
}

#[test]
fn macros() {
    check_transcripts("docs/macros.md");
}

#[test]
fn top_level() {
    check_transcripts("docs/top-level.md");
}

#[test]
fn classic_lisp() {
    check_transcripts("docs/classic-lisp.md");
}

#[test]
fn pattern_matching() {
    check_transcripts("docs/match.md");
}
