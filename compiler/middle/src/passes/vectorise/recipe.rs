//! Recognises a loop that computes each element of one sequence from elements of others.

use brolga_abi::Primitive;
use brolga_abi::element::{Element, Placement};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::PlainLoop;
use crate::ir::*;
use crate::types::{Arithmetic, Kinds, Relation};

pub struct Recipe {
    pub counter: Var,
    /// The loop takes the counter at least up to the one before this.
    pub limit: Atom,
    /// The statements that add invariants to the counter, in order.
    pub indices: Vec<(Var, Operation)>,
    /// The loads and the arithmetic that the stored value needs, in order.
    pub values: Vec<(Var, Work)>,
    pub target: LaneLocation,
    pub stored: Atom,
    pub site: Site,
}

#[derive(Clone, Copy, PartialEq)]
pub struct LaneLocation {
    pub holder: Holder,
    pub element: Element,
    pub sequence: Atom,
    pub index: Atom,
}

pub enum Work {
    Load(LaneLocation),
    Arithmetic(Primitive, Args),
}

struct RecipeReader<'a> {
    plain: &'a PlainLoop<'a>,
    counter: Var,
    indices: Vec<(Var, Operation)>,
    values: Vec<(Var, Work)>,
    /// The operands that are shifted right, which must be exactly what their lanes hold.
    shifted: Vec<Operand>,
    store: Option<(LaneLocation, Atom, Site)>,
}

impl Recipe {
    pub fn of(program: &Program, plain: &PlainLoop) -> Option<Recipe> {
        let header = &program[plain.header()];
        let (&[counter], [], Transfer::Branch { test, yes, no }) =
            (&header.params[..], &header.body[..], &header.transfer)
        else {
            return None;
        };
        let goes_on_if = plain.contains(*yes);
        let limit = limit(test, counter, goes_on_if).filter(|&it| plain.is_invariant(it))?;
        let mut reader = RecipeReader {
            plain,
            counter,
            indices: Vec::new(),
            values: Vec::new(),
            shifted: Vec::new(),
            store: None,
        };
        let mut cont = if goes_on_if { *yes } else { *no };
        let next = loop {
            if !plain.contains(cont) || !program[cont].params.is_empty() {
                return None;
            }
            for statement in &program[cont].body {
                let Statement::Let(var, operation) = statement else { return None };
                reader.statement(*var, operation)?;
            }
            cont = match &program[cont].transfer {
                Transfer::Jump(target, args) if *target == plain.header() => break args[0],
                // What is no float is a NaN, which the result will show.
                Transfer::Branch { test, yes, .. } if test.op == Op::HoldsFloat => *yes,
                _ => return None,
            };
        };
        let is_step = |(var, step): &(Var, Operation)| {
            let (counter, one) = (counter.into(), Atom::count(1));
            next == (*var).into()
                && step.op == Op::Fixnum(Primitive::Add)
                && (step.args[..] == [counter, one] || step.args[..] == [one, counter])
        };
        reader.indices.iter().any(is_step).then(|| reader.finish(limit))?
    }

    pub fn loads(&self) -> impl Iterator<Item = LaneLocation> {
        self.values.iter().filter_map(|(_, work)| match work {
            Work::Load(location) => Some(*location),
            Work::Arithmetic(..) => None,
        })
    }
}

/// What the counter is compared with, if the loop goes on while it is less.
fn limit(test: &Operation, counter: Var, goes_on_if: bool) -> Option<Atom> {
    let (Op::Primitive(primitive), &[first, second]) = (test.op, &test.args[..]) else {
        return None;
    };
    if !(0..2).all(|index| test.operand(index).is(Kinds::FIXNUM)) {
        return None;
    }
    let relation =
        if test.op == Op::IS_EQ { Relation::Equal } else { Relation::numeric(primitive)? };
    let (is_first, is_second) = (first == counter.into(), second == counter.into());
    let goes_on_below = match relation {
        Relation::Equal => !goes_on_if && (is_first || is_second),
        Relation::Less | Relation::LessOrEqual => {
            if goes_on_if {
                is_first
            } else {
                is_second
            }
        }
        Relation::Greater | Relation::GreaterOrEqual => {
            if goes_on_if {
                is_second
            } else {
                is_first
            }
        }
    };
    goes_on_below.then_some(if is_first { second } else { first })
}

impl RecipeReader<'_> {
    /// `None` if the statement rules the loop out.
    fn statement(&mut self, var: Var, operation: &Operation) -> Option<()> {
        if self.is_new_index(operation) {
            self.indices.push((var, operation.clone()));
        } else if self.store.is_some() {
            return None;
        } else if operation.op.writes() {
            let stored = operation.indexing()?.stored?.atom;
            self.store = Some((self.location(operation)?, stored, operation.site));
        } else if operation.is_indexed() || operation.op == Op::RawFloat {
            self.values.push((var, Work::Load(self.location(operation)?)));
        } else {
            let work = self.arithmetic(operation)?;
            self.values.push((var, work));
        }
        Some(())
    }

    fn is_index(&self, atom: Atom) -> bool {
        atom == self.counter.into() || self.indices.iter().any(|(var, _)| atom == (*var).into())
    }

    fn is_new_index(&self, operation: &Operation) -> bool {
        let offsets = |index, by| self.is_index(index) && self.plain.is_invariant(by);
        match (operation.op, &operation.args[..]) {
            (Op::Fixnum(Primitive::Add), &[a, b]) => offsets(a, b) || offsets(b, a),
            (Op::Fixnum(Primitive::Subtract), &[a, b]) => offsets(a, b),
            _ => false,
        }
    }

    fn location(&self, operation: &Operation) -> Option<LaneLocation> {
        use Primitive::*;
        let (holder, element) = match (operation.op, operation.access()) {
            (Op::RawFloat | Op::FloatElement(FloatVectorSet), _) => (Holder::Vector, Element::F64),
            (Op::Primitive(BytevectorRef | BytevectorSet), _) => (Holder::Numeric, Element::U8),
            (op, Some(Access { element, placement: Placement::InVector, .. })) => {
                let is_double = element == Element::F64 && matches!(op, Op::FloatElement(_));
                let is_small_integer = element.range().is_some() && element.bytes() < 8;
                (is_double || is_small_integer).then_some((Holder::Numeric, element))?
            }
            _ => return None,
        };
        let (sequence, index) = (operation.args[0], operation.args[1]);
        let is_regular = self.plain.is_invariant(sequence) && self.is_index(index);
        (is_regular && !operation.may_fail()).then_some(LaneLocation {
            holder,
            element,
            sequence,
            index,
        })
    }

    /// Floats must pass a NaN on, and the low bits of integers must follow from those of operands.
    fn arithmetic(&mut self, operation: &Operation) -> Option<Work> {
        use Primitive::*;
        let same = |primitive| Some(Work::Arithmetic(primitive, operation.args.clone()));
        let constant = operation.args.get(1).and_then(|it| it.fixnum());
        match operation.op {
            Op::Float(it @ (Add | Subtract | Multiply | Divide | Negate | Abs))
            | Op::Fixnum(it @ (Add | Subtract | Multiply | Negate)) => same(it),
            Op::Fixnum(ArithmeticShift) => same(ArithmeticShift).filter(|_| constant.is_some()),
            _ if operation.arithmetic() != Some(Arithmetic::Fixnum) => None,
            Op::Primitive(it @ (BitwiseAnd | BitwiseIor | BitwiseXor | BitwiseNot)) => same(it),
            Op::Primitive(ArithmeticShift) if constant?.abs() < u32::BITS.into() => {
                self.shifted.extend(Some(operation.subject()).filter(|_| constant < Some(0)));
                same(ArithmeticShift)
            }
            Op::Primitive(Modulo) if constant? > 0 && constant?.count_ones() == 1 => {
                let mask = Atom::count(constant? as usize - 1);
                Some(Work::Arithmetic(BitwiseAnd, Args::from_slice(&[operation.args[0], mask])))
            }
            _ => None,
        }
    }

    fn finish(self, limit: Atom) -> Option<Recipe> {
        let (target, stored, site) = self.store?;
        let (element, lane_bits) = (target.element, 8 * target.element.bytes() as i64);
        let works: FxHashMap<Atom, &Work> =
            self.values.iter().map(|(var, work)| ((*var).into(), work)).collect();
        let (mut needed, mut pending) = (FxHashSet::default(), vec![stored]);
        while let Some(atom) = pending.pop() {
            let is_possible = match works.get(&atom) {
                _ if self.plain.is_invariant(atom) || !needed.insert(atom) => true,
                None => false,
                Some(Work::Load(source)) => {
                    (source.holder, source.element.bytes()) == (target.holder, element.bytes())
                        && source.element.range().is_some() == element.range().is_some()
                }
                Some(Work::Arithmetic(primitive, args)) => {
                    pending.extend(args.iter().copied());
                    match primitive {
                        Primitive::Multiply => element.bytes() > 1,
                        Primitive::ArithmeticShift => args[1].fixnum()?.abs() < lane_bits,
                        _ => true,
                    }
                }
            };
            if !is_possible {
                return None;
            }
        }
        let is_exact = |operand: &Operand| {
            let (low, high) = operand.ty.range().unwrap_or((-1, 0));
            low >= 0 && high.checked_shr(lane_bits as u32) == Some(0)
        };
        // A value that only a failed guard wants may hide something that is no float.
        if needed.len() != self.values.len() || !self.shifted.iter().all(is_exact) {
            return None;
        }
        let RecipeReader { counter, indices, values, .. } = self;
        Some(Recipe { counter, limit, indices, values, target, stored, site })
    }
}
