//! The passes, and the order in which they run.

use crate::ir::Program;
use crate::passes;

#[derive(Debug)]
pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    /// Whether `-O0` leaves it out and `--skip-pass` may.
    pub optional: bool,
    pub(crate) run: fn(&mut Program),
}

const fn optional(name: &'static str, run: fn(&mut Program), summary: &'static str) -> Pass {
    Pass { name, summary, optional: true, run }
}

const fn required(name: &'static str, run: fn(&mut Program), summary: &'static str) -> Pass {
    Pass { name, summary, optional: false, run }
}

/// Stands for [`crate::convert`], which makes the program that the others change.
pub const CONVERT: Pass =
    required("cps", |_| {}, "convert the core tree to continuation-passing style");
const SIMPLIFY: Pass = optional(
    "simplify",
    passes::simplify::run,
    "propagate constants, fold, and resolve known calls",
);
const PRUNE: Pass = optional("prune", passes::prune::run, "remove what no effect depends on");
const PARAMETERS: Pass =
    optional("parameters", passes::parameters::run, "replace parameters that always get one value");
const CONTIFY: Pass = optional(
    "contify",
    passes::contify::run,
    "merge functions that return to one place; make loops",
);
const CLOSED: Pass =
    optional("closed", passes::closed::run, "make constants of procedures without free variables");
const INLINE: Pass = optional(
    "inline",
    passes::inline::run,
    "inline small procedures; specialise higher-order ones",
);
const THREAD: Pass =
    optional("thread", passes::thread::run, "jump past tests whose outcome is known on the way in");
const ESCAPES: Pass =
    optional("escapes", passes::escapes::run, "turn escape-only continuations into jumps");
pub const CLOSURES: Pass = required(
    "closures",
    passes::closures::run,
    "convert closures, or lift their variables to arguments",
);
const TYPES: Pass =
    optional("types", passes::types::run, "infer types and ranges, and drop the checks they prove");
const BOXES: Pass = optional("boxes", passes::boxes::run, "keep assigned variables in registers");
const VALUES: Pass = optional("values", passes::values::run, "pass multiple values in registers");
const CONSTRUCTOR_LOOPS: Pass = optional(
    "constructor-loops",
    passes::constructor_loops::run,
    "build lists in loops, not by recursion",
);
const UNROLL: Pass = optional(
    "unroll",
    passes::unroll::run,
    "inline small recursive functions into themselves once",
);
const HOIST: Pass = optional("hoist", passes::hoist::run, "move invariant loads out of loops");
const SHARE: Pass = optional("share", passes::share::run, "reuse earlier loads and arithmetic");
const VERSION: Pass =
    optional("version", passes::version::run, "copy hot arithmetic for fixnums or flonums alone");
const FLOATS: Pass = optional("floats", passes::floats::run, "unbox flonums");
const SWITCHES: Pass =
    optional("switches", passes::switches::run, "turn chains of comparisons into jump tables");
const KEEP_CALLERS: Pass = required(
    "keep-callers",
    passes::keep_callers::run,
    "keep the user's frame under standard procedures, for backtraces",
);

/// Every run of every pass, in order. A pass may be listed several times.
#[rustfmt::skip]
pub static SCHEDULE: &[Pass] = &[
    CONVERT,
    #[cfg(feature = "planted-fault")]
    optional("planted-fault", passes::planted_fault::run, "a wrong pass, for tests"),
    // Loops must be loops before their sizes are judged, and before `closed` could move them out
    // of the one function that calls them.
    SIMPLIFY, PRUNE, CONTIFY, PARAMETERS, CLOSED, SIMPLIFY, THREAD,
    // Each round of inlining makes calls of procedure arguments known for the next.
    INLINE, SIMPLIFY, PARAMETERS, SIMPLIFY, PRUNE, CONTIFY, THREAD,
    INLINE, SIMPLIFY, PARAMETERS, SIMPLIFY, PRUNE, CONTIFY, CLOSED,
    INLINE, SIMPLIFY, PRUNE, CONTIFY, ESCAPES, SIMPLIFY, PRUNE, CONTIFY, PARAMETERS, SIMPLIFY, PRUNE,
    CLOSURES,
    // The next three need to know which functions never return.
    TYPES, SIMPLIFY, BOXES, VALUES, SIMPLIFY, PRUNE, CONSTRUCTOR_LOOPS, UNROLL, SIMPLIFY,
    THREAD, PARAMETERS, HOIST, SIMPLIFY, THREAD, PARAMETERS, SHARE, TYPES, SIMPLIFY,
    // Versioning adds guards freely and leaves it to inference to remove the needless ones.
    VERSION, PARAMETERS, TYPES, SIMPLIFY, PARAMETERS, SIMPLIFY, PRUNE,
    // No pass after this one understands unboxed floats, except to remove them.
    FLOATS, PRUNE, SWITCHES, KEEP_CALLERS,
];
