//! Finds which registers each waiting frame will read again. All jumps go forwards, so one
//! backward pass is enough.

use crate::bytecode::{Binary, Instruction, LiveSet, Register, Unary, conditional_jump};

/// A bit for each of the lowest registers.
type Bits = u128;

/// Fills in the live set after each call.
pub fn record_live_sets(code: &mut [Instruction]) {
    let mut live_before: Vec<Bits> = vec![0; code.len() + 1];
    for index in (0..code.len()).rev() {
        let mut instruction = code[index];
        let RegisterFlow { reads, writes, continues } = flow(instruction);
        let mut live = if continues { live_before[index + 1] } else { 0 };
        if let Some(&mut skip) = instruction.skip_mut() {
            live |= live_before[index + 1 + skip as usize];
        }
        live &= !writes;
        if let Instruction::Call { .. } = instruction {
            code[index + 1] = Instruction::Live(LiveSet::from_bits(live));
        }
        live_before[index] = live | reads;
    }
}

struct RegisterFlow {
    reads: Bits,
    writes: Bits,
    /// Whether the next instruction may follow this one.
    continues: bool,
}

fn flow(instruction: Instruction) -> RegisterFlow {
    use Instruction::*;
    let step = |reads, writes| RegisterFlow { reads, writes, continues: true };
    let leave = |reads| RegisterFlow { reads, writes: 0, continues: false };
    match instruction {
        Enter(..) | EnterWithRest(..) | Live(_) | Operand(_) | IfSameGlobals { .. } => step(0, 0),
        Jump { .. } | WrongArgumentCount => leave(0),
        // These make up whole procedures, in which nothing waits.
        Apply | ApplyValues | Capture | Resume | Invoke | Underflow => leave(0),
        Call { base, count } => step(row(base.plus(Register::PROCEDURE.0), count + 1), one(base)),
        TailCall { procedure, count } => leave(row(procedure, count + 1)),
        Return(from) => leave(one(from)),
        Constant { to, .. } | Global { to, .. } => step(0, one(to)),
        Captured { to, .. } => step(one(Register::PROCEDURE), one(to)),
        SetGlobal { from, .. } | Define { from, .. } => step(one(from), 0),
        Closure { to, code } => step(row(to, code.captured_count() as u32), one(to)),
        SetCaptured { procedure: object, from, .. } | SetCar { pair: object, from } => {
            step(one(object) | one(from), 0)
        }
        VectorSet { vector, index, from } => step(one(vector) | one(index) | one(from), 0),
        conditional_jump!(test) => step(one(test.a) | one(test.b), 0),
        Move(operands)
        | Primitive1(_, operands)
        | Car(operands)
        | Cdr(operands)
        | AddSmall(_, operands, _) => {
            let Unary { to, a } = operands;
            step(one(a), one(to))
        }
        Primitive2(_, operands)
        | Cons(operands)
        | Add(operands)
        | Subtract(operands)
        | Multiply(operands)
        | Divide(operands)
        | VectorRef(operands)
        | RecordRef(_, operands) => {
            let Binary { to, a, b } = operands;
            step(one(a) | one(b), one(to))
        }
        PrimitiveN { to, first, count, .. } => step(row(first, count), one(to)),
    }
}

fn one(register: Register) -> Bits {
    row(register, 1)
}

fn row(first: Register, count: u32) -> Bits {
    let from = |register: Register| Bits::MAX.unbounded_shl(register.0);
    from(first) & !from(first.plus(count))
}
