//! The programs under `examples/`, compiled and interpreted.

use crate::support::{Finished, Run, Sandbox, repository};

/// Calls `test` once for each engine, with a function from arguments and input to a finished run.
fn in_both_engines(example: &str, test: impl Fn(&Sandbox, &dyn Fn(&[&str], &str) -> Finished)) {
    let (sandbox, source) = (Sandbox::new(), repository().join("examples").join(example));
    sandbox.brolga(&["build", "-o", "example"]).arg(&source).run().prints("");
    test(&sandbox, &|args, input| {
        sandbox.command(sandbox.path("example")).args(args).run_with_input(input.as_bytes())
    });
    test(&sandbox, &|args, input| {
        sandbox.brolga(&["interp"]).arg(&source).args(args).run_with_input(input.as_bytes())
    });
}

#[test]
fn hello() {
    in_both_engines("hello.scm", |_, run| run(&[], "").prints("Hello, world!\n"));
}

#[test]
fn word_count() {
    in_both_engines("word-count/frequent.scm", |sandbox, run| {
        let text = "The café, the CAFÉ; 'the' end isn't THE end.";
        let bar = |length| "#".repeat(length);
        let chart = format!("the  4 {}\ncafé 2 {}\n", bar(40), bar(20));
        run(&["-n", "2"], text).prints(&chart);
        sandbox.write("text", text);
        run(&["text", "text"], "").succeeds().mentions("isn't 2 ");
        run(&["absent"], "").exits(1).complains("cannot read absent");
        run(&["-n"], "").exits(2).complains("usage");
    });
}

#[test]
fn calculator() {
    let session = [
        ("fact(n) = if n < 2 then 1 else n * fact(n - 1)", ""),
        ("fact(25) / 2^30", "3698160658676859375/256\n"),
        ("x = 10 - 4 - 3  # a comment", ""),
        ("-x^2 + 2^3^2 * max(1, 2)", "1015\n"),
        ("(1 + 2", "error: expected ) before end-of-line\n"),
        ("y + 1", "error: no such variable: y\n"),
        ("sqrt(6.25)", "2.5\n"),
    ];
    let input = session.map(|(line, _)| line).join("\n");
    let output = session.map(|(_, answer)| answer).concat();
    in_both_engines("calculator.scm", |_, run| run(&[], &input).prints(&output));
}

#[test]
fn ray_tracer() {
    in_both_engines("ray-tracer.scm", |sandbox, run| {
        run(&["image.ppm", "64"], "").prints("");
        let image = sandbox.read("image.ppm");
        let (pixels, rest) = image.strip_prefix(b"P6\n64 36\n255\n").unwrap().as_chunks::<3>();
        assert_eq!((pixels.len(), rest.len()), (64 * 36, 0));
        let at = |column: usize, row: usize| pixels[row * 64 + column];
        assert!(
            matches!(at(12, 20), [150..=255, 0..130, 0..130]),
            "the red sphere: {:?}",
            at(12, 20)
        );
        assert!(matches!(at(52, 23), [0..130, _, 150..=255]), "the blue sphere: {:?}", at(52, 23));
        std::fs::remove_file(sandbox.path("image.ppm")).unwrap();
    });
}

#[test]
fn each_file() {
    in_both_engines("each-file.scm", |sandbox, run| {
        for (name, text) in
            [("a.txt", "1\n"), ("b c/d.txt", "2\n"), ("e.log", "3\n"), (".f", "4\n")]
        {
            sandbox.write(format!("tree/{name}"), text);
        }
        sandbox.shell(r"ln -sfn .. tree/loop; echo 5 > tree/$(printf 'z\351').txt").prints("");
        run(&["tree", "cat"], "").prints("1\n2\n3\n5\n");
        run(&["-a", "-e", ".f", "tree/", "echo", "<{}>", "{}"], "").prints("<tree/.f> tree/.f\n");

        // The first command ends only once the second has run, and yet is shown first.
        let meet = "grep -q 1 \"$0\" && until rm sign; do sleep 0.01; done 2>&-; \
                    grep -q 2 \"$0\" && touch sign; cat \"$0\"";
        run(&["-j", "2", "-e", ".txt", "tree", "sh", "-c", meet], "").prints("1\n2\n5\n");

        let failed = run(&["-e", ".txt", "tree", "grep", "[25]"], "").exits(1);
        assert_eq!(failed.stdout, "2\n5\n");
        failed.complains("tree/a.txt: the command failed with status 1");
        run(&["absent", "cat"], "").exits(1).complains("absent: No such file or directory");
        run(&["tree", "no-such-command"], "").exits(2).complains("cannot run no-such-command");
        run(&["-j", "0", "tree", "cat"], "").exits(2).complains("usage");
    });
}

#[test]
fn word_sums() {
    in_both_engines("word-sums.scm", |_, run| {
        run(&["SEND", "MORE", "MONEY"], "").prints("9567 + 1085 = 10652\n");
        run(&["A", "A", "A", "B"], "").prints("1 + 1 + 1 = 3\n2 + 2 + 2 = 6\n3 + 3 + 3 = 9\n");
        run(&["AB", "AB", "C"], "").exits(1).mentions("no solution");
    });
}
