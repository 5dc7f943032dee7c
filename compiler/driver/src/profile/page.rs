//! What a profile adds to the explorer's page. `inspect/explore/profile.js` draws it.

use serde_json::{Value, json};

use super::procedures::ProcedureKind;
use super::report::{Extent, LineRole, Report};
use super::stacks::SourceLine;
use super::tally::{Flame, Tally};
use crate::inspect::Rows;

const ON_THE_PAGE: Extent =
    Extent { rows_per_table: 20, remarks_per_line: usize::MAX, least_share: 0.005 };

pub fn data(report: &Report) -> Value {
    let page = Page { report, rows: Rows::new(report.sources) };
    json!({
        "summary": report.summary(),
        "caveats": report.caveats(),
        "report": page.report_rows(),
        "lines": page.lines(),
        "flames": page.flames(),
    })
}

struct Page<'a> {
    report: &'a Report<'a>,
    rows: Rows<'a>,
}

impl Page<'_> {
    fn report_rows(&self) -> Value {
        let mut rows = Vec::new();
        for it in self.report.rows(ON_THE_PAGE) {
            let role = match it.role {
                LineRole::Heading => "heading",
                LineRole::Entry => "entry",
                LineRole::Callee => "callee",
                LineRole::Cost => "cost",
            };
            let row = it.line.and_then(|line| self.rows.of(line.span()));
            rows.push(json!({
                "role": role, "figures": it.figures, "text": it.text, "quote": it.quote, "row": row,
            }));
        }
        rows.into()
    }

    /// Each line that any sample met, with its shares as fractions.
    fn lines(&self) -> Value {
        let Tally { time, allocation, total_line_time, .. } = self.report.tally;
        let mut lines: Vec<SourceLine> = Vec::new();
        for weights in [total_line_time, &allocation.own] {
            lines.extend(weights.heaviest_first().into_iter().map(|(line, _)| line));
        }
        lines.sort();
        lines.dedup();
        let fraction = |part: u64, whole: u64| part as f64 / whole.max(1) as f64;
        let describe = |line: SourceLine| {
            json!({
                "row": self.rows.of(line.span()),
                "own": fraction(time.own.of(line), time.total),
                "total": fraction(total_line_time.of(line), time.total),
                "allocation": fraction(allocation.own.of(line), allocation.total),
            })
        };
        lines.into_iter().map(describe).collect()
    }

    fn flames(&self) -> Value {
        let Tally { time, flames, deep_flames, .. } = self.report.tally;
        let mut callees = self.callees(flames);
        if deep_flames.time > 0 {
            callees.push(json!({
                "name": "calls too deep to follow", "kind": "runtime",
                "time": deep_flames.time, "callees": self.callees(deep_flames),
            }));
        }
        json!({ "name": "all", "kind": "runtime", "time": time.total, "callees": callees })
    }

    fn callees(&self, caller: &Flame) -> Vec<Value> {
        let mut callees = Vec::new();
        for (&id, flame) in &caller.callees {
            let procedure = &self.report.procedures[id];
            let kind = match procedure.kind {
                ProcedureKind::User => "user",
                ProcedureKind::Standard => "standard",
                ProcedureKind::Runtime => "runtime",
                ProcedureKind::Collector => "collector",
            };
            callees.push(json!({
                "name": procedure.name, "kind": kind, "row": self.rows.of(procedure.span),
                "time": flame.time, "callees": self.callees(flame),
            }));
        }
        callees
    }
}
