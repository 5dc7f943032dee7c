//! Help, version, completions and wrong usage.

use crate::HELLO;
use crate::support::{Run, Sandbox, repository};

/// The commands that `--help` lists.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.brolga(&["--help"]).run().succeeds().stdout;
    let rows = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next());
    let commands: Vec<String> = names.filter(|&name| name != "help").map(String::from).collect();
    assert!(commands.contains(&"build".into()), "{help}");
    commands
}

#[test]
fn version_is_the_packages() {
    let expected = concat!("brolga ", env!("CARGO_PKG_VERSION"), "\n");
    Sandbox::new().brolga(&["--version"]).run().prints(expected);
}

#[test]
fn every_help_has_examples() {
    let sandbox = Sandbox::new();
    sandbox.brolga(&["--help"]).run().succeeds().mentions("Examples:");
    for command in commands(&sandbox) {
        let help = sandbox.brolga(&[&command, "--help"]).run().succeeds();
        help.mentions("Examples:").mentions(&format!("  brolga {command}"));
    }
}

#[test]
fn the_manual_has_every_command_and_option() {
    let manual = std::fs::read_to_string(repository().join("docs/command-line.md")).unwrap();
    let sandbox = Sandbox::new();
    for command in commands(&sandbox) {
        assert!(manual.contains(&format!("`brolga {command}")), "no `{command}` in the manual");
        let help = sandbox.brolga(&[&command, "-h"]).run().succeeds().stdout;
        let rows = help.lines().map(str::trim_start).filter(|row| row.starts_with('-'));
        for row in rows.filter(|row| !row.starts_with("-h")) {
            let option = row.split([' ', ',']).next().unwrap();
            assert!(manual.contains(&format!("`{option}")), "no `{option}` in the manual");
        }
    }
}

#[test]
fn completions_know_the_options() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        sandbox.brolga(&["completions", shell]).run().succeeds().mentions("skip-pass");
    }
    sandbox.shell("brolga completions bash | bash -n").prints("");
}

#[test]
fn wrong_usage_exits_with_2() {
    let sandbox = Sandbox::with(&[HELLO]);
    let cases: [(&[&str], &str); 9] = [
        (&[], "Usage"),
        (&["biuld", "hello.scm"], "'build'"),
        (&["build"], "<FILE>"),
        (&["run", "--nonsense", "hello.scm"], "--nonsense"),
        (&["build", "-O7", "hello.scm"], "0, 2"),
        (&["build", "-c", "--static", "hello.scm"], "cannot be used with"),
        (&["build", "--skip-pass", "nonsense", "hello.scm"], "nonsense"),
        (&["compare", "--timeout", "0", "hello.scm"], "positive"),
        (&["compare", "--with", "'", "hello.scm"], "quote"),
    ];
    for (args, complaint) in cases {
        sandbox.brolga(args).run().exits(2).complains(complaint);
    }
    assert_eq!(sandbox.listing(), ["hello.scm"]);
}

#[test]
fn a_missing_or_unreadable_program_is_named() {
    let sandbox = Sandbox::with(&[("folder.scm/inside", "")]);
    for command in ["build", "run", "interp", "check"] {
        sandbox.brolga(&[command, "absent.scm"]).run().exits(1).complains("absent.scm");
        sandbox.brolga(&[command, "folder.scm"]).run().exits(1).complains("folder.scm");
    }
}

#[test]
fn a_full_standard_output_is_an_error() {
    Sandbox::new().shell("brolga completions bash >/dev/full").exits(1).complains("no space");
}
