//! Shows a unit as Cranelift IR or as assembly, each line with the place that it came from.

use brolga_middle::print::{Line, Node};
use cranelift_codegen::ir::{self, ExternalName, GlobalValueData, InstructionData};
use iced_x86::{
    Decoder, DecoderOptions, Formatter, Instruction, IntelFormatter, MemorySizeOptions, OpKind,
};
use rustc_hash::FxHashMap;

use crate::codegen::{Code, CompiledUnit};
use crate::object::{STATICS_NAME, TABLES_NAME};
use crate::unit::{Symbol, Unit};

pub struct Lister<'a> {
    names: FxHashMap<Unit, &'a str>,
}

impl<'a> Lister<'a> {
    pub fn new(code: &'a Code) -> Lister<'a> {
        Lister { names: code.units.iter().map(|it| (it.unit, it.name.as_str())).collect() }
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

    /// In Intel syntax.
    pub fn assembly(&self, unit: &CompiledUnit) -> Vec<Line> {
        let instructions = decode(unit);
        let relocation_in = |it: &Instruction| {
            let first = unit.relocations.partition_point(|reloc| u64::from(reloc.offset) < it.ip());
            unit.relocations.get(first).filter(|reloc| u64::from(reloc.offset) < it.next_ip())
        };
        let is_local_jump = |it: &&Instruction| {
            it.op0_kind() == OpKind::NearBranch64 && relocation_in(it).is_none()
        };
        let mut labels: Vec<u64> = instructions
            .iter()
            .filter(is_local_jump)
            .map(Instruction::near_branch_target)
            .collect();
        labels.sort_unstable();
        labels.dedup();

        let mut formatter = IntelFormatter::new();
        let options = formatter.options_mut();
        options.set_space_after_operand_separator(true);
        options.set_hex_prefix("0x");
        options.set_hex_suffix("");
        options.set_uppercase_hex(false);
        options.set_signed_immediate_operands(true);
        options.set_rip_relative_addresses(true);
        options.set_memory_size_options(MemorySizeOptions::Minimal);

        let mut lines = vec![Line { indent: 0, text: format!("{}:", unit.name), site: None }];
        for instruction in &instructions {
            if let Ok(label) = labels.binary_search(&instruction.ip()) {
                lines.push(Line { indent: 0, text: format!(".L{}:", label + 1), site: None });
            }
            let is_branch = instruction.op0_kind() == OpKind::NearBranch64;
            let mut text = String::new();
            if is_branch {
                formatter.format_mnemonic(instruction, &mut text)
            } else {
                formatter.format(instruction, &mut text)
            }
            let text = match (
                relocation_in(instruction),
                labels.binary_search(&instruction.near_branch_target()),
            ) {
                (Some(reloc), _) if is_branch => format!("{text} {}", self.name(reloc.target)),
                // The addend counts from the end of the four bytes that it goes in.
                (Some(reloc), _) => text
                    .replace("rip", &format!("{}+{}", self.name(reloc.target), reloc.addend + 4)),
                (None, Ok(label)) if is_branch => format!("{text} .L{}", label + 1),
                _ => text,
            };
            let origin =
                unit.origins.partition_point(|(range, _)| u64::from(range.end) <= instruction.ip());
            let site = unit
                .origins
                .get(origin)
                .filter(|(range, _)| u64::from(range.start) <= instruction.ip());
            lines.push(Line {
                indent: 1,
                text: text.replace(" short", ""),
                site: site.map(|(_, site)| *site),
            });
        }
        lines
    }

    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Unit(unit) => self.names[&unit],
            Symbol::Import(name) => name,
            Symbol::Statics => STATICS_NAME,
            Symbol::Tables => TABLES_NAME,
        }
    }
}

/// Follows the control flow, so that jump tables and constants are not taken for instructions.
fn decode(unit: &CompiledUnit) -> Vec<Instruction> {
    use iced_x86::Mnemonic::{Jmp, Ret, Ud2};
    let mut found = std::collections::BTreeMap::new();
    let mut pending = unit.block_starts.clone();
    while let Some(start) = pending.pop() {
        let rest = unit.bytes.get(start as usize..).unwrap_or_default();
        for instruction in Decoder::with_ip(64, rest, start.into(), DecoderOptions::NONE) {
            if found.insert(instruction.ip(), instruction).is_some() {
                break;
            }
            if instruction.op0_kind() == OpKind::NearBranch64
                && instruction.near_branch_target() != instruction.next_ip()
            {
                pending.push(instruction.near_branch_target() as u32);
            }
            if matches!(instruction.mnemonic(), Jmp | Ret | Ud2) {
                break;
            }
        }
    }
    found.into_values().collect()
}
