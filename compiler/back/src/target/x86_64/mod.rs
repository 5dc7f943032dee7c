//! x86-64, listed in Intel syntax.
//!
//! Cranelift's code for it is polished: taken apart into a [`routine`], improved by [`peephole`],
//! [`frames`] and [`slow_paths`], and put together again by [`layout`].

mod frames;
mod gaps;
mod layout;
mod liveness;
mod peephole;
mod routine;
mod slow_paths;

use iced_x86::{
    Decoder, DecoderOptions, Formatter, IntelFormatter, MemorySizeOptions, Mnemonic, OpKind,
    Register,
};

use super::{Draft, LinkedSpot, ListedInstruction, Processor};
use crate::codegen::CompiledUnit;
use liveness::RegisterLiveness;
use routine::Routine;

const CONTEXT: Register = Register::R15;

pub struct X86_64;

impl Processor for X86_64 {
    fn extensions(&self, is_native: bool) -> Vec<&'static str> {
        let mut extensions = vec!["x86-64-v2"];
        for (name, is_present) in optional_extensions() {
            if is_native && is_present {
                extensions.push(name);
            }
        }
        extensions
    }

    fn polish(&self, unit: &mut CompiledUnit, draft: &Draft) {
        let mut routine = Routine::decode(unit, draft);
        let is_stripped = frames::strip(&mut routine, unit, draft);
        if routine.is_stub {
            slow_paths::drop_saves(&mut routine);
        }
        let mut liveness = RegisterLiveness::new(&routine, draft);
        slow_paths::keep_live_floats(&mut routine, &liveness);
        peephole::improve(&mut routine, &mut liveness);
        if is_stripped {
            frames::place(&mut routine, &liveness, draft);
        }
        layout::encode(&routine, draft, unit);
    }

    fn decode(
        &self,
        code: &[u8],
        offset: u32,
        next_reference: Option<LinkedSpot>,
    ) -> ListedInstruction {
        let rest = &code[offset as usize..];
        let decoded = Decoder::with_ip(64, rest, offset.into(), DecoderOptions::NONE).decode();
        let is_branch = decoded.op0_kind() == OpKind::NearBranch64;
        let mut text = String::new();
        if is_branch {
            formatter().format_mnemonic(&decoded, &mut text);
        } else {
            formatter().format(&decoded, &mut text);
        }
        text = text.replace(" short", "");

        let mut jumps_to = None;
        match next_reference.filter(|it| it.offset < decoded.next_ip32()) {
            Some(LinkedSpot { symbol, .. }) if is_branch => text = format!("{text} {symbol}"),
            // The addend counts from the end of the four bytes that it goes in.
            Some(LinkedSpot { symbol, addend, .. }) => {
                text = text.replace("rip", &format!("{symbol}+{}", addend + 4));
            }
            None if is_branch => jumps_to = Some(decoded.near_branch_target() as u32),
            None => {}
        }
        let is_last = matches!(decoded.mnemonic(), Mnemonic::Jmp | Mnemonic::Ret | Mnemonic::Ud2);
        ListedInstruction { text, jumps_to, goes_on_at: (!is_last).then_some(decoded.next_ip32()) }
    }
}

/// Those past x86-64-v2 that generated code can use, and whether this machine has each.
fn optional_extensions() -> Vec<(&'static str, bool)> {
    cfg_select! {
        target_arch = "x86_64" => vec![
            ("has_avx", is_x86_feature_detected!("avx")),
            ("has_avx2", is_x86_feature_detected!("avx2")),
            ("has_bmi1", is_x86_feature_detected!("bmi1")),
            ("has_bmi2", is_x86_feature_detected!("bmi2")),
            ("has_lzcnt", is_x86_feature_detected!("lzcnt")),
        ],
        _ => Vec::new(),
    }
}

fn formatter() -> IntelFormatter {
    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_space_after_operand_separator(true);
    options.set_hex_prefix("0x");
    options.set_hex_suffix("");
    options.set_uppercase_hex(false);
    options.set_signed_immediate_operands(true);
    options.set_rip_relative_addresses(true);
    options.set_memory_size_options(MemorySizeOptions::Minimal);
    formatter
}
