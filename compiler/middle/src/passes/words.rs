//! Does the arithmetic of hashes, random generators and modular powers on machine words.
//!
//! A program cuts its integers to 64 bits with a mask or a modulus. Since the low bits of a sum or
//! product depend only on the low bits of its operands, what the cut would discard is never
//! computed. Values that are known to fit a word stay unboxed, round loops and through known calls.

use brolga_abi::Primitive;
use brolga_abi::element::Element;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Census;
use crate::ir::*;
use crate::remark::Decision;
use crate::rewrite::{sink, unbox};
use crate::types::{Kinds, Relation, Type};

/// How many operations one cut may look back through.
const MAX_BYPASSED: usize = 64;
/// A shift to the left by more than this is left to the runtime, which may refuse it.
const MAX_LEFT_SHIFT: i64 = 128;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let mut has_words = false;
    for (func, conts) in &census.functions {
        if let Some(bypassed) = lower(program, conts) {
            sink(program, *func, &bypassed);
            has_words = true;
        }
    }
    if has_words {
        unbox(program, &census, Repr::Word);
    }
}

/// Gives the variables whose definitions were bypassed, or `None` if nothing changed.
fn lower(program: &mut Program, conts: &[Cont]) -> Option<FxHashSet<Var>> {
    let mut lowerer = Lowerer {
        program,
        overflowing: FxHashMap::default(),
        bypassed: FxHashSet::default(),
        low_bits: FxHashMap::default(),
        body: Vec::new(),
        has_changed: false,
    };
    for &id in conts {
        let mut cont = lowerer.program.take(id);
        for mut statement in std::mem::take(&mut cont.body) {
            if let Statement::Let(var, operation) = &mut statement {
                lowerer.statement(*var, operation);
            }
            lowerer.body.push(statement);
        }
        if let Transfer::Branch { test, .. } = &mut cont.transfer
            && let Some(op) = comparison(test)
        {
            test.op = op;
            lowerer.has_changed = true;
        }
        cont.body = std::mem::take(&mut lowerer.body);
        lowerer.program[id] = cont;
    }
    lowerer.has_changed.then_some(lowerer.bypassed)
}

struct Lowerer<'a> {
    program: &'a mut Program,
    /// The definitions of integers that may not fit a word, but whose low bits are easy to find.
    overflowing: FxHashMap<Var, Operation>,
    bypassed: FxHashSet<Var>,
    /// What holds the low bits of each integer that the present cut has bypassed.
    low_bits: FxHashMap<Var, Atom>,
    body: Vec<Statement>,
    has_changed: bool,
}

/// Where the low bits of integers are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Width {
    /// In fixnums, which wrap round as words do and need no unboxing.
    Fixnum,
    Word,
}

impl Lowerer<'_> {
    fn statement(&mut self, var: Var, operation: &mut Operation) {
        let result = self.program[var].ty;
        if let Some(lowered) = self.lowered(operation, result) {
            self.program.remark(operation.site.span, Decision::WordArithmetic);
            self.has_changed = true;
            *operation = lowered;
        } else if result.may_be(Kinds::BIGNUM) && wraps_on_integers(operation) {
            self.overflowing.insert(var, operation.clone());
        }
    }

    fn lowered(&mut self, operation: &Operation, result: Type) -> Option<Operation> {
        use Primitive::*;
        let Op::Primitive(primitive) = operation.op else { return None };
        let same_with = |op| Some(Operation { op, ..operation.clone() });
        if let Some(access) = operation.access() {
            let stored = operation.indexing()?.stored;
            let is_word = access.element == Element::U64 && stored.is_none_or(|it| it.ty.is_word());
            return same_with(Op::WordElement(primitive)).filter(|_| is_word);
        }
        let has_bignum = |ty: &Type| ty.may_be(Kinds::BIGNUM);
        if !operation.types.iter().any(has_bignum) && !result.is_wide_word() {
            return None;
        }
        if let Some(converted) = self.with_floats(operation) {
            return Some(converted);
        }
        if !operation.types.iter().all(|ty| ty.is(Kinds::INTEGER)) {
            return None;
        }
        if let Some(cut) = operation.cut(&self.program.literals)
            && (!cut.needs_natural || operation.operand(0).natural_bound().is_some())
        {
            let mask = match primitive {
                BitwiseAnd => operation.view(1 - cut.operand),
                _ => self.constant(cut.largest.into()),
            };
            return self.masked(operation.view(cut.operand), mask, operation.site);
        }
        if wraps_on_integers(operation) {
            self.low_bits.clear();
            return result.is_word().then(|| self.wrapped(operation, Width::Word));
        }
        let (first, last) = (operation.operand(0), *operation.types.last()?);
        match primitive {
            ArithmeticShift
                if first.is_word() && last.is(Kinds::FIXNUM) && last.range()?.1 <= 0 =>
            {
                same_with(Op::Word(primitive))
            }
            Quotient | Remainder | Modulo if !last.is_word() || last.may_equal(0) => None,
            Quotient | Remainder | Modulo if first.is_word() => same_with(Op::Word(primitive)),
            Remainder | Modulo => self.reduced(primitive, operation),
            BitCount | IntegerLength if first.is_word() => same_with(Op::Word(primitive)),
            _ => None,
        }
    }

    /// Converts a word that meets a flonum.
    fn with_floats(&mut self, operation: &Operation) -> Option<Operation> {
        use Primitive::*;
        let index = operation.types.iter().position(|ty| ty.is_wide_word())?;
        let conversion = Operation::new(Op::WordToFloat, [operation.args[index]], operation.site);
        match operation.op {
            Op::Primitive(Inexact) => Some(conversion),
            Op::Primitive(Divide) if operation.may_fail() => None,
            Op::Primitive(Add | Subtract | Multiply | Divide)
                if operation.operand(1 - index).is(Kinds::FLONUM) =>
            {
                let mut converted = operation.clone();
                converted.args[index] = self.emit(conversion, Type::FLONUM);
                converted.types[index] = Type::FLONUM;
                Some(converted)
            }
            _ => None,
        }
    }

    fn masked(&mut self, value: Operand, mask: Operand, site: Site) -> Option<Operation> {
        let is_bypassed = value.atom.var().is_some_and(|it| self.overflowing.contains_key(&it));
        // Any other integer is likely to be a fixnum, which the general code is quickest on.
        if !(is_bypassed
            || value.ty.is_likely_word()
            || value.ty.is_word()
            || mask.ty.is_wide_word())
        {
            return None;
        }
        let mut budget = MAX_BYPASSED;
        let is_narrow = mask.ty.is(Kinds::FIXNUM) && self.comes_from_fixnums(value, &mut budget);
        let mut and = Operation::primitive(Primitive::BitwiseAnd, [value.atom, mask.atom], site);
        and.types = vec![value.ty, mask.ty];
        self.low_bits.clear();
        Some(self.wrapped(&and, if is_narrow { Width::Fixnum } else { Width::Word }))
    }

    fn comes_from_fixnums(&self, value: Operand, budget: &mut usize) -> bool {
        if value.ty.is(Kinds::FIXNUM) {
            return true;
        }
        let definition = value.atom.var().and_then(|it| self.overflowing.get(&it));
        let (Some(definition), Some(left)) = (definition, budget.checked_sub(1)) else {
            return false;
        };
        *budget = left;
        (0..definition.args.len()).all(|it| self.comes_from_fixnums(definition.view(it), budget))
    }

    /// The same arithmetic on the low bits of its operands.
    fn wrapped(&mut self, operation: &Operation, width: Width) -> Operation {
        use Primitive::*;
        let Op::Primitive(primitive) = operation.op else { unreachable!("only primitives wrap") };
        let mut wrapped = operation.clone();
        wrapped.op = match (width, primitive) {
            (Width::Word, _) => Op::Word(primitive),
            (Width::Fixnum, Add | Subtract | Multiply | Negate | ArithmeticShift) => {
                Op::Fixnum(primitive)
            }
            (Width::Fixnum, _) => operation.op,
        };
        for index in 0..operation.args.len() {
            if !operation.operand(index).is(Kinds::FIXNUM)
                && let Some(low) = self.low_bits_of(operation.args[index], width)
            {
                (wrapped.args[index], wrapped.types[index]) = (low, low_type(width));
            }
        }
        wrapped
    }

    fn low_bits_of(&mut self, atom: Atom, width: Width) -> Option<Atom> {
        let var = atom.var()?;
        if let Some(&known) = self.low_bits.get(&var) {
            return Some(known);
        }
        if self.low_bits.len() == MAX_BYPASSED {
            return None;
        }
        let definition = self.overflowing.get(&var)?.clone();
        // Nothing that it is made from can ask for it, so this only counts it.
        self.low_bits.insert(var, atom);
        self.bypassed.insert(var);
        let wrapped = self.wrapped(&definition, width);
        let low = self.emit(wrapped, low_type(width));
        self.low_bits.insert(var, low);
        Some(low)
    }

    /// `(modulo (+ (* a b) c) m)`, where the product or the sum may be missing.
    fn reduced(&mut self, primitive: Primitive, division: &Operation) -> Option<Operation> {
        let definition =
            |atom: Atom| Some((atom.var()?, self.overflowing.get(&atom.var()?)?.clone()));
        let is_product = |it: &(Var, Operation)| it.1.op == Op::Primitive(Primitive::Multiply);
        let (whole, dividend) = definition(division.args[0])?;
        let product = dividend.args.iter().enumerate().find_map(|(index, &atom)| {
            definition(atom).filter(is_product).map(|product| (index, product))
        });
        let mut bypassed = vec![whole];
        let mut negated = None;
        let [a, b, c] = match (dividend.op, product) {
            (Op::Primitive(Primitive::Multiply), _) => {
                [dividend.view(0), dividend.view(1), self.constant(0)]
            }
            (
                Op::Primitive(sum @ (Primitive::Add | Primitive::Subtract)),
                Some((index, product)),
            ) => {
                bypassed.push(product.0);
                negated = (sum == Primitive::Subtract).then_some(if index == 0 { 2 } else { 0 });
                [product.1.view(0), product.1.view(1), dividend.view(1 - index)]
            }
            (Op::Primitive(Primitive::Add), None) => {
                [dividend.view(0), self.constant(1), dividend.view(1)]
            }
            _ => return None,
        };
        let mut operands = [a, b, c, division.view(1)];
        let reduction = if negated.is_none() && operands.iter().all(|it| it.ty.is_word()) {
            Reduction::Unsigned
        } else if !operands.iter().all(|it| it.ty.is(Kinds::FIXNUM)) {
            return None;
        } else if primitive == Primitive::Modulo {
            Reduction::SignedModulo
        } else {
            Reduction::SignedRemainder
        };
        if let Some(index) = negated {
            let negation =
                typed(Op::Word(Primitive::Negate), &operands[index..=index], division.site);
            let ty = low_type(Width::Word);
            operands[index] = Operand { atom: self.emit(negation, ty), ty };
        }
        self.bypassed.extend(bypassed);
        Some(typed(Op::ProductModulo(reduction), &operands, division.site))
    }

    fn constant(&mut self, value: i128) -> Operand {
        let atom = self.program.literals.add_integer(value);
        Operand { atom, ty: Type::of_constant(atom, &self.program.literals) }
    }

    fn emit(&mut self, operation: Operation, ty: Type) -> Atom {
        let var = self.program.new_var(None);
        self.program[var].ty = ty;
        self.body.push(Statement::Let(var, operation));
        var.into()
    }
}

fn typed(op: Op, operands: &[Operand], site: Site) -> Operation {
    let types = operands.iter().map(|it| it.ty).collect();
    Operation { types, ..Operation::new(op, operands.iter().map(|it| it.atom), site) }
}

fn low_type(width: Width) -> Type {
    Type::of(if width == Width::Fixnum { Kinds::FIXNUM } else { Kinds::INTEGER })
}

fn wraps_on_integers(operation: &Operation) -> bool {
    if !operation.wraps()
        || !(0..operation.args.len()).all(|it| operation.operand(it).is(Kinds::INTEGER))
    {
        return false;
    }
    let is_left_shift = |count: Type| {
        count.is(Kinds::FIXNUM)
            && count.range().is_some_and(|(low, high)| low >= 0 && high <= MAX_LEFT_SHIFT)
    };
    operation.op != Op::Primitive(Primitive::ArithmeticShift) || is_left_shift(operation.operand(1))
}

/// What a test becomes if it compares words.
fn comparison(test: &Operation) -> Option<Op> {
    let Op::Primitive(primitive) = test.op else { return None };
    let is_on_words = test.types.iter().all(|ty| ty.is_word());
    if !is_on_words || !test.types.iter().any(|ty| ty.is_wide_word()) {
        return None;
    }
    match primitive {
        Primitive::IsEqv => Some(Op::Word(Primitive::NumberEqual)),
        Primitive::IsEven | Primitive::IsOdd => Some(Op::Word(primitive)),
        _ => Relation::numeric(primitive).map(|_| Op::Word(primitive)),
    }
}
