//! Where libraries are found, and what `-D` adds.

use crate::support::{Run, Sandbox};

const MAIN: (&str, &str) = ("app/main.scm", "(import (scheme write) (a b)) (display place)");

#[test]
fn folders_are_searched_in_the_documented_order() {
    let sandbox = Sandbox::with(&[MAIN]);
    let order = ["front1", "front2", "app", "back1", "back2", "variable1", "variable2"];
    for folder in order {
        let text = format!(
            "(define-library (a b) (import (scheme base)) (export place) (begin (define place '{folder})))"
        );
        sandbox.write(format!("{folder}/a/b.sld"), text);
    }
    let flags = "-A back1 -I front1 -Aback2 -Ifront2 app/main.scm";
    let line =
        |command| format!("BROLGA_LIBRARY_PATH=variable1::variable2 brolga {command} {flags}");
    sandbox.shell(&line("run")).prints("front1");
    for folder in order {
        sandbox.shell(&line("interp")).prints(folder);
        std::fs::remove_file(sandbox.path(format!("{folder}/a/b.sld"))).unwrap();
    }
    sandbox.shell(&line("check")).exits(1).complains("(a b)");
}

#[test]
fn the_current_folder_is_not_searched() {
    let sandbox = Sandbox::with(&[MAIN, ("a/b.sld", "(define-library (a b) (export))")]);
    let line = "BROLGA_LIBRARY_PATH=: brolga check app/main.scm";
    sandbox.shell(line).exits(1).complains("(a b)");
}

#[test]
fn dash_d_adds_features() {
    let text = "(display (cond-expand ((and red blue) 'both) (red 'red) (else 'none)))
                (display (and (memq 'red (features)) #t))";
    let sandbox = Sandbox::with(&[("main.scm", text)]);
    sandbox.brolga(&["interp", "main.scm"]).run().prints("none#f");
    sandbox.brolga(&["interp", "-D", "red", "main.scm"]).run().prints("red#t");
    sandbox.brolga(&["run", "-Dred", "-Dblue", "main.scm"]).run().prints("both#t");
}
