//! Turns a sample's addresses into the calls that the source has, inlined ones included.

use std::collections::HashMap;
use std::rc::Rc;

use brolga_abi::Primitive;
use brolga_abi::context::entry;
use brolga_abi::foreign::CALL_C;
use brolga_abi::program::{CodeOffset, TOP_LEVEL};
use brolga_back::{Code, Spot, Stub, Unit};
use brolga_middle::Program;
use brolga_middle::ir::Site;
use brolga_runtime::samples::{Measure, Position, Sample};
use brolga_source::{Location, SourceMap, Span};

use super::procedures::{ProcedureId, ProcedureKind, Procedures};

const ALLOCATOR: &str = "the allocator";
const C_CODE: &str = "C code";
const CONTINUATIONS: &str = "continuations";

/// A line of the user's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SourceLine {
    /// The offset of its first character in the source map.
    start: u32,
}

impl SourceLine {
    pub fn of(span: Span, sources: &SourceMap) -> Option<SourceLine> {
        if !sources.is_user(span) {
            return None;
        }
        let file = sources.file(span)?;
        let before = file.text.get(..(span.start - file.start) as usize)?;
        Some(SourceLine { start: file.start + before.rfind('\n').map_or(0, |it| it as u32 + 1) })
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    pub fn locate(self, sources: &SourceMap) -> Location<'_> {
        sources.locate(self.span()).expect("a line lies in a file")
    }

    pub fn text(self, sources: &SourceMap) -> &str {
        let file = self.locate(sources).file;
        file.text[(self.start - file.start) as usize..].lines().next().unwrap_or_default()
    }
}

/// A procedure that is running or waiting.
#[derive(Clone, Copy, Debug)]
pub struct SourceCall {
    pub procedure: ProcedureId,
    /// How far it has got, if it is the user's.
    pub line: Option<SourceLine>,
}

pub struct Stacks<'a> {
    program: &'a Program,
    code: &'a Code<'a>,
    sources: &'a SourceMap,
    procedures: Procedures,
    /// What each return address met so far stands for.
    callers: HashMap<CodeOffset, Rc<[SourceCall]>>,
}

impl<'a> Stacks<'a> {
    pub fn new(
        program: &'a Program,
        code: &'a Code<'a>,
        sources: &'a SourceMap,
        procedures: Procedures,
    ) -> Stacks<'a> {
        Stacks { program, code, sources, procedures, callers: HashMap::new() }
    }

    pub fn procedures(&self) -> &Procedures {
        &self.procedures
    }

    /// Innermost first. Of the standard libraries it has only the procedures that the user called.
    pub fn resolve(&mut self, sample: &Sample) -> Vec<SourceCall> {
        let mut calls = self.running(sample.position);
        for &return_address in sample.callers {
            // Allocations are many, and only their innermost line is reported.
            if sample.measure == Measure::Allocation && calls.iter().any(|it| it.line.is_some()) {
                break;
            }
            calls.extend_from_slice(&self.caller(return_address));
        }
        let c_code = self.procedures.named(C_CODE, ProcedureKind::Runtime);
        let mut stack: Vec<SourceCall> = Vec::new();
        for call in calls {
            match stack.last_mut() {
                // What leads to C is only glue.
                Some(SourceCall { procedure, .. })
                    if *procedure == c_code && call.line.is_none() => {}
                Some(inner) if inner.line.is_none() && call.line.is_none() => *inner = call,
                _ => stack.push(call),
            }
        }
        // That these two are found in the allocator says nothing.
        if sample.measure != Measure::Time {
            let allocator = self.procedures.named(ALLOCATOR, ProcedureKind::Runtime);
            stack.retain(|call| call.procedure != allocator);
        }
        if sample.measure == Measure::Collection {
            stack.insert(0, self.unwritten("the collector", ProcedureKind::Collector));
        }
        stack
    }

    fn running(&mut self, position: Position) -> Vec<SourceCall> {
        match position {
            Position::Generated { instruction, pending_return } => {
                let Some(spot) = self.code.instruction_at(instruction) else { return Vec::new() };
                let mut calls = self.calls_at(spot);
                if let Some(caller) = pending_return.and_then(|it| self.code.call_returning_to(it))
                    && caller.unit != spot.unit
                {
                    calls.extend(self.calls_at(caller));
                }
                calls
            }
            Position::Departed { function, exit } => {
                let Some((spot, symbol)) = self.code.exit(function, exit) else {
                    return Vec::new();
                };
                let callee = match symbol {
                    entry::CAPTURE | entry::RESUME => {
                        self.unwritten(CONTINUATIONS, ProcedureKind::Runtime)
                    }
                    CALL_C => self.unwritten(C_CODE, ProcedureKind::Runtime),
                    entry::GATHER_ARGUMENTS => {
                        self.unwritten("rest arguments", ProcedureKind::Runtime)
                    }
                    _ if !matches!(spot.unit, Unit::Stub(_))
                        && let Some(&primitive) =
                            Primitive::ALL.iter().find(|it| it.description().symbol == symbol) =>
                    {
                        self.call_of_stub(Stub::Primitive(primitive))
                    }
                    _ if symbol.starts_with("brolga_") => {
                        self.unwritten("the runtime", ProcedureKind::Runtime)
                    }
                    // A function of the maths library.
                    _ => self.unwritten(symbol, ProcedureKind::Standard),
                };
                [vec![callee], self.calls_at(spot)].concat()
            }
            // Only the return barrier and watermarks are entered by returning.
            Position::Unknown => vec![self.unwritten(CONTINUATIONS, ProcedureKind::Runtime)],
        }
    }

    fn caller(&mut self, return_address: CodeOffset) -> Rc<[SourceCall]> {
        if let Some(calls) = self.callers.get(&return_address) {
            return calls.clone();
        }
        let calls: Rc<[SourceCall]> = match self.code.call_returning_to(return_address) {
            Some(spot) => self.calls_at(spot).into(),
            None => Rc::new([]),
        };
        self.callers.insert(return_address, calls.clone());
        calls
    }

    fn calls_at(&mut self, spot: Spot) -> Vec<SourceCall> {
        if let Unit::Stub(stub) = spot.unit {
            return vec![self.call_of_stub(stub)];
        }
        let mut calls = Vec::new();
        for site in spot.site.into_iter().flat_map(|site| self.program.scopes_around(site)) {
            calls.extend(self.call_at_site(site));
        }
        calls
    }

    fn call_at_site(&mut self, site: Site) -> Option<SourceCall> {
        let (name, line) =
            (&self.program[site.scope].name, SourceLine::of(site.span, self.sources));
        // That is the standard libraries' set-up, or one piece of the top level calling the next.
        if line.is_none() && name.as_deref() == Some(TOP_LEVEL) {
            return None;
        }
        let kind = if line.is_some() { ProcedureKind::User } else { ProcedureKind::Standard };
        let owner = self.procedures.owner(site.span, name);
        let procedure = match owner.filter(|&it| self.procedures[it].kind == kind) {
            Some(procedure) => procedure,
            None => self.procedures.named(name.as_deref().unwrap_or("lambda"), kind),
        };
        Some(SourceCall { procedure, line })
    }

    fn call_of_stub(&mut self, stub: Stub) -> SourceCall {
        match stub {
            Stub::Primitive(
                Primitive::ForeignCall
                | Primitive::ForeignCallWithFrame
                | Primitive::ResumeForeignCall,
            ) => self.unwritten(C_CODE, ProcedureKind::Runtime),
            Stub::Primitive(it) | Stub::SlowPrimitive(it) | Stub::SlowArithmetic(it) => {
                let name = if it.needs_evaluator() { "eval" } else { it.name() };
                self.unwritten(name.trim_start_matches('%'), ProcedureKind::Standard)
            }
            Stub::Apply => self.unwritten("apply", ProcedureKind::Standard),
            Stub::ApplyValues => self.unwritten("call-with-values", ProcedureKind::Standard),
            Stub::Interpreted => self.unwritten("eval", ProcedureKind::Standard),
            Stub::Allocate => self.unwritten(ALLOCATOR, ProcedureKind::Runtime),
            Stub::DrainWriteLog => self.unwritten("the write barrier", ProcedureKind::Runtime),
            _ => self.unwritten("the runtime", ProcedureKind::Runtime),
        }
    }

    /// A call of something that the user did not write.
    fn unwritten(&mut self, name: &str, kind: ProcedureKind) -> SourceCall {
        SourceCall { procedure: self.procedures.named(name, kind), line: None }
    }
}
