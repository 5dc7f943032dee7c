//! `brolga explore`. The tests that need Chromium run with `cargo test --test cli -- --ignored`.

use crate::profile::{HOT_LINE, REPEAT};
use crate::support::{Run, Sandbox};

const HOSTILE: (&str, &str) = (
    "a<b>.scm",
    r#"(define (|<img src=x onerror=document.title='broken'>| x) (list x "</script><b>" "<!--"))
(define (halve n)
  (quotient n 2))
(define (sum-all items)
  (do ((items items (cdr items)) (sum 0 (+ sum (car items))))
      ((null? items) sum)))
(write (list |<img src=x onerror=document.title='broken'>| halve sum-all "/* data */"))
"#,
);

#[test]
fn the_page_is_one_file_with_no_markup_from_the_program() {
    let sandbox = Sandbox::with(&[HOSTILE]);
    sandbox.brolga(&["explore", HOSTILE.0]).run().prints("");
    assert_eq!(sandbox.listing(), ["a<b>.html", "a<b>.scm"]);
    let page = String::from_utf8(sandbox.read("a<b>.html")).unwrap();
    assert!(page.contains("sum-all"));
    assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
    for forbidden in ["<img", "<b>", "<!--", "http://", "https://", "<link"] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
    sandbox.brolga(&["explore", HOSTILE.0, "-o", HOSTILE.0]).run().exits(2);
}

fn exercise(program: (&str, &str), function: &str) {
    let sandbox = Sandbox::with(&[program]);
    sandbox.brolga(&["explore", program.0, "-o", "page.html"]).run().prints("");
    exercise_page(&sandbox, function);
}

/// Opens `page.html` with `explore.js` added, and calls one of that script's functions.
fn exercise_page(sandbox: &Sandbox, function: &str) {
    let checks = format!("<script>{}\nreport({function});</script>", include_str!("explore.js"));
    sandbox.write("page.html", [sandbox.read("page.html"), checks.into()].concat());

    let mut chromium = sandbox.command("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--user-data-dir=profile", "--window-size=1400,800", "--dump-dom"]);
    // SAFETY: `geteuid` has no preconditions.
    let is_root = unsafe { libc::geteuid() } == 0;
    // Chromium does not start as root otherwise.
    chromium.args(is_root.then_some("--no-sandbox"));
    let page = chromium.arg(sandbox.path("page.html")).run().succeeds().stdout;
    assert!(page.contains("<body>all is well</body>"), "{}", page.rsplit("<body>").next().unwrap());
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser() {
    exercise(HOSTILE, "smallProgram");
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_with_10_000_lines() {
    let define = |n| {
        format!(
            "(define (f{n} x)\n  (if (pair? x)\n      (car x)\n      (+ x {n})))\n(write f{n})\n"
        )
    };
    exercise(("large.scm", &(1..=2000).map(define).collect::<String>()), "largeProgram");
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_with_a_profile() {
    let sandbox = Sandbox::with(&[REPEAT, HOT_LINE]);
    sandbox.brolga(&["profile", "-o", "page.html", HOT_LINE.0]).run().succeeds();
    exercise_page(&sandbox, "profiledProgram");
}
