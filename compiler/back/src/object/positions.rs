//! Turns sites into the chains of positions that backtraces show.

use brolga_abi::program::{Position, PositionIndex, Run};
use brolga_middle::Program;
use brolga_middle::ir::Site;
use brolga_source::{Origin, SourceMap};
use rustc_hash::FxHashMap;

/// UTF-8 text in which each string stands once.
#[derive(Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    runs: FxHashMap<String, Run>,
}

impl Text {
    pub fn add(&mut self, string: &str) -> Run {
        if let Some(&run) = self.runs.get(string) {
            return run;
        }
        let run = Run { start: self.bytes.len() as u32, length: string.len() as u32 };
        self.bytes.extend(string.bytes());
        self.runs.insert(string.to_owned(), run);
        run
    }
}

pub struct Positions<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    pub table: Vec<Position>,
    indices: FxHashMap<Site, PositionIndex>,
}

impl<'a> Positions<'a> {
    pub fn new(program: &'a Program, sources: &'a SourceMap) -> Positions<'a> {
        Positions { program, sources, table: Vec::new(), indices: FxHashMap::default() }
    }

    /// Backtraces leave out the standard library's code, so only the user's sites get entries.
    pub fn index(&mut self, site: Site, text: &mut Text) -> PositionIndex {
        if let Some(&index) = self.indices.get(&site) {
            return index;
        }
        let scope = &self.program[site.scope];
        let inlined_at =
            scope.inlined_at.map_or(PositionIndex::NONE, |outer| self.index(outer, text));
        let index = match self.sources.locate(site.span).filter(|it| it.file.origin == Origin::User)
        {
            None => inlined_at,
            Some(location) => {
                self.table.push(Position {
                    procedure: text.add(scope.name.as_deref().unwrap_or_default()),
                    file: text.add(&location.file.name),
                    line: location.line,
                    column: location.column,

                    inlined_at,
                });
                PositionIndex(self.table.len() as u32 - 1)
            }
        };
        self.indices.insert(site, index);
        index
    }
}
