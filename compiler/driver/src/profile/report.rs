//! The report as rows of text, which the terminal and the page both show.

use std::collections::BTreeMap;
use std::fmt::Write;

use anstyle::Style;
use brolga_source::SourceMap;

use super::procedures::{ProcedureId, ProcedureKind, Procedures};
use super::stacks::SourceLine;
use super::tally::{ByLine, Tally};
use crate::inspect::colour::{self, paint};
use crate::inspect::explain::Note;

/// With fewer, a share of a fifth could as well be a tenth or a third.
const FEW_SAMPLES: usize = 50;
const LONGEST_QUOTE: usize = 72;
/// The width of the two columns of figures.
const FIGURES: usize = 17;

/// How much a report shows.
#[derive(Clone, Copy)]
pub struct Extent {
    pub rows_per_table: usize,
    pub remarks_per_line: usize,
    /// Rows with a smaller share are left out.
    pub least_share: f64,
}

const ON_A_TERMINAL: Extent = Extent { rows_per_table: 10, remarks_per_line: 4, least_share: 0.01 };

pub struct Report<'a> {
    pub title: &'a str,
    pub tally: &'a Tally,
    pub procedures: &'a Procedures,
    pub sources: &'a SourceMap,
    /// What the optimiser has left to pay for.
    pub costs: &'a BTreeMap<SourceLine, Vec<String>>,
}

pub struct Row {
    pub role: LineRole,
    pub figures: String,
    pub text: String,
    /// The source that follows the text.
    pub quote: String,
    pub line: Option<SourceLine>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineRole {
    Heading,
    Entry,
    /// These two follow a line's entry.
    Callee,
    Cost,
}

impl Row {
    fn new(role: LineRole, figures: [&str; 2], text: String, line: Option<SourceLine>) -> Row {
        let figures = format!("{:>8} {:>6}", figures[0], figures[1]);
        Row { role, figures, text: printable(&text), quote: String::new(), line }
    }

    fn heading(figures: [&str; 2], text: &str) -> Row {
        Row::new(LineRole::Heading, figures, text.to_owned(), None)
    }
}

pub fn by_line(notes: Vec<Note>, sources: &SourceMap) -> BTreeMap<SourceLine, Vec<String>> {
    let mut lines: BTreeMap<SourceLine, Vec<String>> = BTreeMap::new();
    for note in notes {
        let Some(line) = SourceLine::of(note.span(), sources) else { continue };
        let texts = lines.entry(line).or_default();
        if !texts.contains(&note.text) {
            texts.push(note.text);
        }
    }
    lines
}

impl Report<'_> {
    pub fn text(&self) -> String {
        let bold = Style::new().bold();
        let title = paint(&format!("Profile of {}:", printable(self.title)), bold);
        let mut text = format!("\n{title} {}\n", self.summary());
        for Row { role, figures, text: label, quote, .. } in self.rows(ON_A_TERMINAL) {
            let row = format!("{figures:FIGURES$}{label}");
            let _ = match role {
                LineRole::Heading => writeln!(text, "\n{}", paint(&row, bold)),
                LineRole::Entry if !quote.is_empty() => writeln!(text, "{row}  {quote}"),
                LineRole::Entry => writeln!(text, "{row}"),
                LineRole::Callee => writeln!(text, "{figures:FIGURES$}  {label}"),
                LineRole::Cost => {
                    writeln!(text, "{figures:FIGURES$}  {}: {label}", paint("cost", colour::COST))
                }
            };
        }
        for caveat in self.caveats() {
            let _ = write!(text, "\n{}: {caveat}\n", paint("note", bold));
        }
        text
    }

    pub fn summary(&self) -> String {
        let Tally { sample_count, time, allocation, collector_time, .. } = self.tally;
        let allocated = match allocation.total {
            0 => "next to nothing allocated".to_owned(),
            total => format!("{} allocated", bytes(total)),
        };
        if *sample_count == 0 {
            return format!("no samples of time, {allocated}");
        }
        let (seconds, collector) = (time.total as f64 / 1e9, share(*collector_time, time.total));
        let samples = if *sample_count == 1 { "sample" } else { "samples" };
        format!(
            "{seconds:.2} s of processor time in {sample_count} {samples}, \
             {collector} in the collector, {allocated}"
        )
    }

    pub fn caveats(&self) -> Vec<String> {
        let Tally { sample_count, time, deep_flames, .. } = self.tally;
        let mut caveats = Vec::new();
        if *sample_count < FEW_SAMPLES {
            caveats.push("the run was too short for reliable times; give it more work".to_owned());
        }
        if deep_flames.time > time.total / 100 {
            caveats.push(format!(
                "for {} of the time the stack was too deep to follow, \
                 so outer calls' totals are low",
                share(deep_flames.time, time.total)
            ));
        }
        caveats
    }

    pub fn rows(&self, extent: Extent) -> Vec<Row> {
        let mut rows = Vec::new();
        let tables = [
            (Row::heading(["own", "total"], "procedure"), self.procedure_rows(extent)),
            (Row::heading(["own", "total"], "line"), self.time_rows(extent)),
            (Row::heading(["bytes", "share"], "allocating line"), self.allocation_rows(extent)),
        ];
        for (heading, entries) in tables {
            if !entries.is_empty() {
                rows.push(heading);
                rows.extend(entries);
            }
        }
        rows
    }

    fn procedure_rows(&self, extent: Extent) -> Vec<Row> {
        let Tally { time, own_time, total_time, .. } = self.tally;
        let chosen = extent.choose(own_time.heaviest_first(), time.total);
        let names = chosen.iter().map(|&(id, _)| self.procedures[id].name.chars().count());
        let width = names.max().unwrap_or(0).min(LONGEST_QUOTE / 2);
        let mut rows = Vec::new();
        for (id, own) in chosen {
            let procedure = &self.procedures[id];
            let line = SourceLine::of(procedure.span, self.sources);
            let text = match line {
                Some(line) => format!("{:width$}  {}", procedure.name, self.place(line)),
                None => procedure.name.clone(),
            };
            let (own, total) = (share(own, time.total), share(total_time.of(id), time.total));
            rows.push(Row::new(LineRole::Entry, [&own, &total], text, line));
        }
        rows
    }

    fn time_rows(&self, extent: Extent) -> Vec<Row> {
        let Tally { time, total_line_time, .. } = self.tally;
        let mut rows = Vec::new();
        for (line, own) in extent.choose(time.own.heaviest_first(), time.total) {
            let total = share(total_line_time.of(line), time.total);
            rows.push(self.line_row([&share(own, time.total), &total], line));
            rows.extend(self.callee_rows(time, line, extent));
            rows.extend(self.cost_rows(line, extent));
        }
        rows
    }

    fn allocation_rows(&self, extent: Extent) -> Vec<Row> {
        let allocation = &self.tally.allocation;
        let extent = Extent { rows_per_table: extent.rows_per_table / 2, ..extent };
        let mut rows = Vec::new();
        for (line, own) in extent.choose(allocation.own.heaviest_first(), allocation.total) {
            rows.push(self.line_row([&bytes(own), &share(own, allocation.total)], line));
            rows.extend(self.callee_rows(allocation, line, extent));
        }
        rows
    }

    fn line_row(&self, figures: [&str; 2], line: SourceLine) -> Row {
        let code = line.text(self.sources).trim();
        let mut quote = printable(&code.chars().take(LONGEST_QUOTE).collect::<String>());
        if code.chars().nth(LONGEST_QUOTE).is_some() {
            quote += "...";
        }
        Row { quote, ..Row::new(LineRole::Entry, figures, self.place(line), Some(line)) }
    }

    fn callee_rows(&self, measure: &ByLine, line: SourceLine, extent: Extent) -> Vec<Row> {
        let Some(callees) = measure.callees.get(&line) else { return Vec::new() };
        let extent = Extent { rows_per_table: extent.remarks_per_line, ..extent };
        let mut rows = Vec::new();
        for (callee, weight) in extent.choose(callees.heaviest_first(), measure.total) {
            let text = format!("{} in {}", share(weight, measure.total), self.mention(callee));
            rows.push(Row::new(LineRole::Callee, ["", ""], text, Some(line)));
        }
        rows
    }

    fn cost_rows(&self, line: SourceLine, extent: Extent) -> Vec<Row> {
        let mut costs = self.costs.get(&line).cloned().unwrap_or_default();
        if costs.len() > extent.remarks_per_line {
            let hidden = costs.split_off(extent.remarks_per_line - 1);
            costs.push(format!("and {} more", hidden.len()));
        }
        costs.into_iter().map(|text| Row::new(LineRole::Cost, ["", ""], text, Some(line))).collect()
    }

    fn mention(&self, id: ProcedureId) -> String {
        let procedure = &self.procedures[id];
        match procedure.kind {
            ProcedureKind::User | ProcedureKind::Standard => format!("`{}`", procedure.name),
            ProcedureKind::Runtime | ProcedureKind::Collector => procedure.name.clone(),
        }
    }

    fn place(&self, line: SourceLine) -> String {
        let location = line.locate(self.sources);
        format!("{}:{}", location.file.name, location.line)
    }
}

impl Extent {
    fn choose<Key>(self, mut heaviest: Vec<(Key, u64)>, total: u64) -> Vec<(Key, u64)> {
        heaviest.truncate(self.rows_per_table);
        heaviest.retain(|&(_, weight)| weight as f64 >= total as f64 * self.least_share);
        heaviest
    }
}

fn share(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

fn bytes(count: u64) -> String {
    let (size, unit) = match count {
        ..999_500 => (count as f64 / 1e3, "KB"),
        999_500..999_500_000 => (count as f64 / 1e6, "MB"),
        _ => (count as f64 / 1e9, "GB"),
    };
    format!("{size:.*} {unit}", usize::from(size < 10.0))
}

/// A program's text must not be able to drive the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
