//! Shows a unit as Cranelift IR or as assembly, each line with the place that it came from.

use std::collections::BTreeMap;

use brolga_middle::print::{Line, Node};
use cranelift_codegen::ir::{self, ExternalName, GlobalValueData, InstructionData};
use rustc_hash::FxHashMap;

use crate::codegen::{Code, CompiledUnit};
use crate::object::{STATICS_NAME, TABLES_NAME};
use crate::target::{self, LinkedSpot, ListedInstruction, Processor};
use crate::unit::{LinkSymbol, Unit};

pub struct Lister<'a> {
    names: FxHashMap<Unit, &'a str>,
    processor: &'static dyn Processor,
}

impl<'a> Lister<'a> {
    pub fn new(code: &'a Code) -> Lister<'a> {
        let names = code.units.iter().map(|it| (it.unit, it.name.as_str())).collect();
        Lister { names, processor: target::processor(code.shared.target) }
    }

    /// Empty unless the code was generated with [`crate::Detail::ForListing`].
    pub fn clif(&self, unit: &CompiledUnit) -> Vec<Line> {
        let Some(function) = &unit.clif else { return Vec::new() };
        let mut lines = vec![Line {
            indent: 0,
            text: format!("function {}{}", unit.name, function.signature),
            site: None,
        }];
        lines.extend(self.clif_graph(unit).into_iter().flat_map(|node| node.lines));
        lines
    }

    pub fn clif_graph(&self, unit: &CompiledUnit) -> Vec<Node> {
        let Some(function) = &unit.clif else { return Vec::new() };
        let node = |block: ir::Block| {
            let params = function
                .dfg
                .block_params(block)
                .iter()
                .map(|&it| format!("{it}: {}", function.dfg.value_type(it)));
            let is_cold = function.layout.is_cold(block);
            let heading = format!(
                "{block}({}){}:",
                params.collect::<Vec<_>>().join(", "),
                if is_cold { " cold" } else { "" }
            );
            let mut lines = vec![Line { indent: 0, text: heading.replace("()", ""), site: None }];
            lines.extend(
                function
                    .layout
                    .block_insts(block)
                    .map(|inst| self.instruction(unit, function, inst)),
            );
            let edges = function
                .block_successors(block)
                .map(|target| (target.to_string(), String::new()))
                .collect();
            Node { name: block.to_string(), lines, edges, is_cold }
        };
        function.layout.blocks().map(node).collect()
    }

    fn instruction(&self, unit: &CompiledUnit, function: &ir::Function, inst: ir::Inst) -> Line {
        let name = match function.dfg.insts[inst] {
            InstructionData::Call { func_ref, .. } => Some(&function.dfg.ext_funcs[func_ref].name),
            InstructionData::UnaryGlobalValue { global_value, .. } => {
                match &function.global_values[global_value] {
                    GlobalValueData::Symbol { name, .. } => Some(name),
                    _ => None,
                }
            }
            _ => None,
        };
        let shown = function.dfg.display_inst(inst).to_string();
        // Cranelift's own comments only repeat constants.
        let mut text = shown.split("  ;").next().unwrap_or_default().to_owned();
        if let Some(&ExternalName::User(name)) = name {
            let symbol = unit.symbols[function.params.user_named_funcs()[name].index as usize];
            text = format!("{text}  ; {}", self.name(symbol));
        }
        Line {
            indent: 1,
            text,
            site: unit.sites.get(function.srcloc(inst).bits() as usize).copied().flatten(),
        }
    }

    pub fn assembly(&self, unit: &CompiledUnit) -> Vec<Line> {
        let instructions = self.decode(unit);
        let mut labels: Vec<u32> = instructions.values().filter_map(|it| it.jumps_to).collect();
        labels.sort_unstable();
        labels.dedup();
        let label_at = |offset| Some(format!(".L{}", labels.binary_search(&offset).ok()? + 1));

        let mut lines = vec![Line { indent: 0, text: format!("{}:", unit.name), site: None }];
        for (offset, ListedInstruction { mut text, jumps_to, .. }) in instructions {
            if let Some(label) = label_at(offset) {
                lines.push(Line { indent: 0, text: format!("{label}:"), site: None });
            }
            if let Some(label) = jumps_to.and_then(label_at) {
                text = format!("{text} {label}");
            }
            let origin = unit.origins.partition_point(|(range, _)| range.end <= offset);
            let origin = unit.origins.get(origin).filter(|(range, _)| range.start <= offset);
            lines.push(Line { indent: 1, text, site: origin.map(|(_, site)| *site) });
        }
        lines
    }

    /// Follows the control flow, so that jump tables and constants are not taken for instructions.
    fn decode(&self, unit: &CompiledUnit) -> BTreeMap<u32, ListedInstruction> {
        let mut found = BTreeMap::new();
        let mut pending = unit.block_starts.clone();
        while let Some(offset) = pending.pop() {
            if offset as usize >= unit.bytes.len() || found.contains_key(&offset) {
                continue;
            }
            let next = unit.relocations.partition_point(|it| it.offset < offset);
            let next_reference = unit.relocations.get(next).map(|it| LinkedSpot {
                offset: it.offset,
                symbol: self.name(it.target),
                addend: it.addend,
            });
            let instruction = self.processor.decode(&unit.bytes, offset, next_reference);
            pending.extend(instruction.jumps_to);
            pending.extend(instruction.goes_on_at);
            found.insert(offset, instruction);
        }
        found
    }

    fn name(&self, symbol: LinkSymbol) -> &str {
        match symbol {
            LinkSymbol::Unit(unit) => self.names[&unit],
            LinkSymbol::Import(name) => name,
            LinkSymbol::Statics => STATICS_NAME,
            LinkSymbol::Tables => TABLES_NAME,
        }
    }
}
