//! The passes, and the order in which they run.

use std::sync::LazyLock;

use crate::ir::Program;
use crate::passes;

#[derive(Clone, Debug)]
pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    /// Whether `-O0` leaves it out and `--skip-pass` may.
    pub optional: bool,
    pub run: fn(&mut Program),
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
const GUESS_CALLEES: Pass = optional(
    "guess-callees",
    passes::guess_callees::run,
    "call the usual procedure of an assigned global directly",
);
const INLINE: Pass = optional(
    "inline",
    passes::inline::run,
    "inline small procedures; specialise higher-order ones",
);
const THREAD: Pass =
    optional("thread", passes::thread::run, "jump past tests whose outcome is known on the way in");
const ESCAPES: Pass =
    optional("escapes", passes::escapes::run, "turn escape-only continuations into jumps");
const MARKS: Pass =
    optional("marks", passes::marks::run, "leave the frames of escape-only continuations in place");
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
const RAW_VECTORS: Pass =
    optional("raw-vectors", passes::raw_vectors::run, "store floats raw in vectors meant for them");
const WORDS: Pass =
    optional("words", passes::words::run, "do arithmetic that is cut to 64 bits on machine words");
const VERSION: Pass =
    optional("version", passes::version::run, "copy hot arithmetic for fixnums or flonums alone");
const FLOATS: Pass = optional("floats", passes::floats::run, "unbox flonums");
const VECTORISE: Pass =
    optional("vectorise", passes::vectorise::run, "do several turns of a simple loop at once");
const ROTATE: Pass = optional("rotate", passes::rotate::run, "end small loops with their test");
const SWITCHES: Pass =
    optional("switches", passes::switches::run, "turn chains of comparisons into jump tables");
const KEEP_CALLERS: Pass = required(
    "keep-callers",
    passes::keep_callers::run,
    "keep the user's frame under standard procedures, for backtraces",
);

/// Every run of every pass, in order. A pass may be listed several times.
pub static SCHEDULE: LazyLock<Vec<Pass>> = LazyLock::new(|| {
    [
        START,
        FIND_LOOPS,
        INLINE_CALLS,
        INLINE_ARGUMENTS,
        INLINE_CAPTURES,
        JUMP_TO_EXITS,
        CONVERT_CLOSURES,
        LEAVE_THE_HEAP,
        RESHAPE_RECURSION,
        REUSE_LOADS,
        GUESS_NUMBERS,
        SUIT_THE_MACHINE,
    ]
    .concat()
});

/// Passes that serve one purpose. Most of them tidy up after the one that gives the round its name.
type Round = &'static [Pass];

const START: Round = &[
    CONVERT,
    #[cfg(feature = "planted-fault")]
    optional("planted-fault", passes::planted_fault::run, "a wrong pass, for tests"),
];

/// Loops must be loops before their sizes are judged, and before `closed` could move them out of
/// the one function that calls them. Only the procedures that `closed` has made constants can be
/// guessed.
const FIND_LOOPS: Round = &[SIMPLIFY, CONTIFY, PARAMETERS, CLOSED, GUESS_CALLEES, SIMPLIFY];

/// Copies in the likes of `map`, whose calls of their procedure arguments then become known.
const INLINE_CALLS: Round = &[INLINE, SIMPLIFY, PRUNE, CONTIFY, THREAD];

/// Copies in those arguments. Procedures that this leaves without free variables become constants.
const INLINE_ARGUMENTS: Round = &[INLINE, SIMPLIFY, PARAMETERS, SIMPLIFY, PRUNE, CONTIFY, CLOSED];

/// A third round reaches the calls of the procedure that `call/cc` wraps a continuation in.
const INLINE_CAPTURES: Round = &[INLINE, SIMPLIFY, CONTIFY];

/// Only now can every use of a continuation lie in the function that receives it.
const JUMP_TO_EXITS: Round = &[ESCAPES, SIMPLIFY, CONTIFY, PARAMETERS, PRUNE];

/// From here on no function has a free variable, which inference and `rewrite::repair` rely on.
/// Nor is one merged into another, which marks rely on.
const CONVERT_CLOSURES: Round = &[MARKS, CLOSURES];

/// Moves assigned variables and multiple values to registers. That needs to know which functions
/// never return, as does the next round.
const LEAVE_THE_HEAP: Round = &[TYPES, BOXES, VALUES, SIMPLIFY, PRUNE];

/// Makes loops of the recursions that build lists, and unrolls the small ones that are left.
const RESHAPE_RECURSION: Round = &[CONSTRUCTOR_LOOPS, UNROLL, THREAD, PARAMETERS];

/// With one variable for each value, what a check proves of one use serves the others.
const REUSE_LOADS: Round = &[HOIST, SIMPLIFY, THREAD, PARAMETERS, SHARE, TYPES, SIMPLIFY];

/// Versioning adds guards freely, and leaves it to inference to remove the needless ones.
const GUESS_NUMBERS: Round =
    &[RAW_VECTORS, VERSION, PARAMETERS, TYPES, SIMPLIFY, PARAMETERS, SIMPLIFY, PRUNE];

/// These come last because the other passes understand neither unboxed numbers nor switches, and
/// would turn a kept frame back into a tail call.
const SUIT_THE_MACHINE: Round = &[WORDS, FLOATS, PRUNE, VECTORISE, ROTATE, SWITCHES, KEEP_CALLERS];
