//! AArch64, listed in Arm's syntax.

use yaxpeax_arch::{Decoder, U8Reader};
use yaxpeax_arm::armv8::a64::{InstDecoder, Opcode, Operand};

use super::{LinkedSpot, ListedInstruction, Processor};

const INSTRUCTION_BYTES: u32 = 4;

pub struct Aarch64;

impl Processor for Aarch64 {
    /// ARMv8.0 has every instruction that generated code can use.
    fn extensions(&self, _is_native: bool) -> Vec<&'static str> {
        Vec::new()
    }

    fn decode(
        &self,
        code: &[u8],
        offset: u32,
        next_reference: Option<LinkedSpot>,
    ) -> ListedInstruction {
        let bytes = &code[offset as usize..][..INSTRUCTION_BYTES as usize];
        let Ok(decoded) = InstDecoder::default().decode(&mut U8Reader::new(bytes)) else {
            return ListedInstruction {
                text: format!(".byte {bytes:?}"),
                jumps_to: None,
                goes_on_at: None,
            };
        };
        let mut text = decoded.to_string();
        let last_operand = text.rfind(' ').unwrap_or(text.len());

        let mut jumps_to = None;
        if let Some(reference) = next_reference.filter(|it| it.offset == offset) {
            let LinkedSpot { symbol, addend, .. } = reference;
            text.truncate(last_operand);
            text += &match decoded.opcode {
                Opcode::ADRP => format!(" {symbol}+{addend}"),
                Opcode::ADD => format!(" :lo12:{symbol}+{addend}"),
                _ => format!(" {symbol}"),
            };
        } else if is_branch(decoded.opcode) {
            for operand in decoded.operands {
                if let Operand::PCOffset(distance) = operand {
                    text.truncate(last_operand);
                    jumps_to = Some(offset.wrapping_add_signed(distance as i32));
                }
            }
        }
        let is_last = matches!(decoded.opcode, Opcode::B | Opcode::BR | Opcode::RET | Opcode::UDF);
        ListedInstruction {
            text,
            jumps_to,
            goes_on_at: (!is_last).then_some(offset + INSTRUCTION_BYTES),
        }
    }
}

fn is_branch(opcode: Opcode) -> bool {
    use Opcode::{B, Bcc, CBNZ, CBZ, TBNZ, TBZ};
    matches!(opcode, B | Bcc(_) | CBZ | CBNZ | TBZ | TBNZ)
}
