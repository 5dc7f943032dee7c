//! What the command line says about reading a program.

use std::path::PathBuf;

use brolga_abi::Target;

/// Libraries are sought in `search_first`, the program's folder and `search_last`, in that order.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub search_first: Vec<PathBuf>,
    pub search_last: Vec<PathBuf>,
    /// The machine that the program is to run on, which `cond-expand` can test.
    pub target: Target,
    /// Added to those that `cond-expand` always has.
    pub features: Vec<String>,
    /// Whether a top-level `load` of a literal name is left until the program runs.
    pub loads_at_run_time: bool,
    /// Whether to record what each identifier means.
    pub records_uses: bool,
    /// Whether to go on past a missing or damaged library, though the program cannot then be built.
    pub keeps_going: bool,
}
