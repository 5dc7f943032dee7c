//! Shrinking reductions (Appel and Jim, *Shrinking Lambda Expressions in Linear Time*).
//!
//! One sweep propagates constants and copies, folds arithmetic and decided tests, resolves calls of
//! known procedures, reads fields straight from the operands that built an object, and joins or
//! skips continuations. It only makes things unused; `prune` removes them.

use brolga_abi::{Primitive, Word};
use brolga_tree::GlobalId;
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::folding;
use crate::analysis::Census;
use crate::ir::*;
use crate::rewrite::Substitution;
use crate::types::{self, Kinds, Type};

pub fn run(program: &mut Program) {
    let mut census = Census::new(program);
    let functions = std::mem::take(&mut census.functions);
    let mut simplifier = Simplifier {
        facts: ProgramFacts::gather(
            program,
            functions.iter().flat_map(|(_, conts)| conts).copied(),
        ),
        program,
        census,
        substitution: Substitution::default(),
        types: FxHashMap::default(),
        objects: FxHashMap::default(),
        aliased: EntitySet::new(),
        done: EntitySet::new(),
    };
    for (_, conts) in functions {
        simplifier.census.predecessors[conts[0]] = 1;
        for cont in conts {
            simplifier.continuation(cont);
        }
    }
}

/// What the whole program shows about its globals and objects.
#[derive(Default)]
struct ProgramFacts {
    constant_globals: FxHashMap<GlobalId, Atom>,
    /// The record fields that something stores into, by type and index where those are constant.
    mutable_fields: FxHashSet<(Option<Word>, Option<usize>)>,
    /// How many uses of each variable only look at the object.
    inspections: SecondaryMap<Var, u32>,
}

impl ProgramFacts {
    fn gather(program: &Program, conts: impl Iterator<Item = Cont>) -> ProgramFacts {
        let mut facts = ProgramFacts::default();
        for operation in conts.flat_map(|cont| program[cont].operations()) {
            if let Some(Assignment { target: Target::Global(global), value }) =
                operation.assignment()
                && program.is_only_defined(global)
                && value.atom.is_constant()
            {
                facts.constant_globals.insert(global, value.atom);
            }
            if let Some(FieldAccess { record_type, index, stored: Some(_), .. }) =
                operation.field_access()
            {
                facts.mutable_fields.insert((record_type.word(), index));
            }
            let inspected = match operation.op {
                Op::Primitive(
                    Primitive::RecordRef | Primitive::VectorRef | Primitive::VectorLength,
                )
                | Op::Unbox(_) => &operation.args[..1],
                op if op.is_test() || matches!(op, Op::Step(..)) => &operation.args,
                _ => continue,
            };
            for var in inspected.iter().filter_map(|atom| atom.var()) {
                facts.inspections[var] += 1;
            }
        }
        facts
    }
}

struct Simplifier<'a> {
    program: &'a mut Program,
    census: Census,
    facts: ProgramFacts,
    substitution: Substitution,
    /// What each variable's own definition shows, if it shows anything.
    types: FxHashMap<Var, Type>,
    /// The operation that allocated the object in a variable.
    objects: FxHashMap<Var, (Op, Args)>,
    /// The variables that have taken the place of others, and so have uses that were not counted.
    aliased: EntitySet<Var>,
    done: EntitySet<Cont>,
}

#[derive(PartialEq)]
enum Fate {
    Stays,
    Goes,
}

impl Simplifier<'_> {
    fn continuation(&mut self, id: Cont) {
        if self.census.predecessors[id] == 0 || !self.done.insert(id) {
            return;
        }
        let mut body = std::mem::take(&mut self.program[id].body);
        body.retain_mut(|statement| self.statement(statement) == Fate::Stays);
        let mut transfer = std::mem::take(&mut self.program[id].transfer);
        let transfer = loop {
            let only_forwards = body.is_empty() && matches!(transfer, Transfer::Jump(..));
            match self.transfer(transfer, &mut body) {
                Transfer::Jump(target, args)
                    if self.census.predecessors[target] == 1 && self.done.insert(target) =>
                {
                    let mut next = self.program.take(target);
                    self.program[id].cold |= only_forwards && next.cold;
                    for (&param, arg) in next.params.iter().zip(args) {
                        self.replace(param, arg);
                    }
                    next.body.retain_mut(|statement| self.statement(statement) == Fate::Stays);
                    body.append(&mut next.body);
                    transfer = next.transfer;
                }
                other => break other,
            }
        };
        let added: SmallVec<[Cont; 2]> = transfer.successors();
        (self.program[id].body, self.program[id].transfer) = (body, transfer);
        // Continuations made by resolving a call are not in the census.
        for successor in added {
            if self.census.predecessors[successor] == 0 {
                self.census.predecessors[successor] = 1;
                self.continuation(successor);
            }
        }
    }

    fn replace(&mut self, var: Var, by: Atom) {
        if let Atom::Var(other) = by
            && self.program[other].name.is_none()
        {
            self.program[other].name = self.program[var].name.clone();
        }
        self.aliased.extend(by.var());
        self.substitution.insert(var, by);
    }

    fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Var(var) if self.program[var].procedure.is_some() => Type::of(Kinds::PROCEDURE),
            Atom::Var(var) => *self.types.get(&var).unwrap_or(&Type::ANY),
            _ => Type::of_constant(atom, &self.program.literals),
        }
    }

    fn operand_types(&self, operation: &Operation) -> SmallVec<[Type; 3]> {
        operation.args.iter().map(|&atom| self.type_of(atom)).collect()
    }

    fn statement(&mut self, statement: &mut Statement) -> Fate {
        statement.for_each_atom_mut(|atom| self.substitution.apply(atom));
        let Statement::Let(var, operation) = statement else { return Fate::Stays };
        if let Some(args) = self.listed_fields(operation) {
            *operation = Operation::primitive(Primitive::MakeRecord, args, operation.site);
        }
        if let Some(value) = self.known_value(operation) {
            self.replace(*var, value);
            return Fate::Goes;
        }
        // Nothing is known of what a load gives.
        if matches!(operation.op, Op::Step(..) | Op::Global(_) | Op::Captured(..)) {
            return Fate::Stays;
        }
        if let Some(integer) = folding::integers(operation, &self.program.literals) {
            let value = self.program.literals.add_integer(integer);
            self.replace(*var, value);
            return Fate::Goes;
        }
        let ty = types::result(operation, &self.operand_types(operation));
        // An empty type means that the operation fails, which it must be left to do.
        if !ty.is_empty() && ty != Type::ANY {
            self.types.insert(*var, ty);
        }
        if let Some(word) = ty.constant() {
            self.replace(*var, Atom::Word(word));
        } else if operation.op.allocates() {
            self.objects.insert(*var, (operation.op, operation.args.clone()));
        }
        Fate::Stays
    }

    /// The result of an operation that need not run.
    fn known_value(&self, operation: &Operation) -> Option<Atom> {
        use Primitive::*;
        match operation.op {
            Op::Copy => return Some(operation.args[0]),
            Op::Global(global) => return self.facts.constant_globals.get(&global).copied(),
            Op::Primitive(primitive)
                if let Some(value) = self.ask_record_type(primitive, &operation.args) =>
            {
                return Some(value);
            }
            Op::Primitive(primitive) | Op::Flonum(primitive)
                if let Some(value) = folding::floats(primitive, &operation.args) =>
            {
                return Some(Atom::Float(value.to_bits()));
            }
            _ => {}
        }
        let object = operation.args.first()?.var()?;
        let (maker, parts) = self.objects.get(&object)?;
        let is_private = self.facts.inspections[object] == self.census.uses[object];
        match (operation.op, *maker) {
            (Op::CountValues, Op::Primitive(Values))
            | (Op::Primitive(VectorLength), Op::Primitive(Vector)) => {
                Some(Atom::count(parts.len()))
            }
            (Op::NthValue(index), Op::Primitive(Values)) => parts.get(index as usize).copied(),
            (Op::Step(field, _), Op::Primitive(Cons)) if is_private => Some(parts[field as usize]),
            (Op::Unbox(_), Op::MakeBox(_)) if is_private => Some(parts[0]),
            (Op::Primitive(VectorRef), Op::Primitive(Vector)) if is_private => {
                let index = operation.indexing()?.index.atom.fixnum()?;
                parts.get(usize::try_from(index).ok()?).copied()
            }
            (Op::Primitive(RecordRef), Op::Primitive(MakeRecord)) => {
                let FieldAccess { record_type: wanted, index, .. } = operation.field_access()?;
                let (index, (&made, fields)) = (index?, parts.split_first()?);
                let fits = match made.record_type().zip(wanted.record_type()) {
                    Some((made, wanted)) => made.is_within(wanted),
                    None => made == wanted,
                };
                let is_known = fits && (is_private || self.is_never_stored(wanted, index));
                fields.get(index).copied().filter(|_| is_known)
            }
            _ => None,
        }
    }

    /// The operands of a `%make-record` that does what this `%list->record` does.
    fn listed_fields(&self, operation: &Operation) -> Option<Args> {
        if operation.op != Op::Primitive(Primitive::ListToRecord) {
            return None;
        }
        let (mut args, mut rest) = (Args::from_slice(&operation.args[..1]), operation.args[1]);
        for _ in 0..args[0].record_type()?.field_count {
            let (Op::Primitive(Primitive::Cons), parts) = self.objects.get(&rest.var()?)? else {
                return None;
            };
            args.push(parts[0]);
            rest = parts[1];
        }
        (rest == Atom::NULL).then_some(args)
    }

    /// A field is always reached through the type that declares it.
    fn is_never_stored(&self, record_type: Atom, index: usize) -> bool {
        let Some(word) = record_type.word() else { return false };
        let stores =
            [(Some(word), Some(index)), (Some(word), None), (None, Some(index)), (None, None)];
        self.program.sees_every_store()
            && !stores.iter().any(|store| self.facts.mutable_fields.contains(store))
    }

    /// Answers a question about a static record type.
    fn ask_record_type(&self, primitive: Primitive, args: &[Atom]) -> Option<Atom> {
        let (of, types) = (args.first()?.record_type()?, &self.program.literals.record_types);
        match primitive {
            Primitive::IsRecordType => Some(Atom::TRUE),
            Primitive::RecordTypeSize => Some(Atom::count(of.field_count.into())),
            Primitive::RecordTypeParent => {
                Some(types.parent(of).map_or(Atom::FALSE, |it| Atom::Word(it.encode())))
            }
            Primitive::IsSubtype => {
                Some(Atom::Word(Word::boolean(of.is_within(args[1].record_type()?))))
            }
            Primitive::RecordFieldIndex => {
                let position = args[1].fixnum()?.try_into().ok()?;
                types.field_index(of, position, args[2].word()? == Word::TRUE).map(Atom::count)
            }
            _ => None,
        }
    }

    fn transfer(&mut self, mut transfer: Transfer, body: &mut Vec<Statement>) -> Transfer {
        for atom in transfer.atoms_mut().iter_mut() {
            self.substitution.apply(atom);
        }
        match transfer {
            Transfer::Jump(target, args) => self.jump(target, args),
            Transfer::Branch { mut test, yes, no } => {
                let operands = self.operand_types(&test);
                narrow_equivalence(&mut test, &operands);
                if is_plainly_open(&test, &operands) {
                    return Transfer::Branch { test, yes, no };
                }
                let may_fail = || Operation { types: operands.to_vec(), ..test.clone() }.may_fail();
                let (taken, dropped) = match types::outcomes(&test, &operands) {
                    [Some(_), None] if !may_fail() => (yes, no),
                    [None, Some(_)] if !may_fail() => (no, yes),
                    _ => return Transfer::Branch { test, yes, no },
                };
                self.release(dropped);
                self.jump(taken, Args::new())
            }
            Transfer::Call(mut call) => {
                self.spread_known_values(&mut call);
                self.spread_known_list(&mut call);
                if let Some(then) = call.then.filter(|&then| self.only_returns(then)) {
                    self.release(then);
                    call.then = None;
                }
                let then = call.then;
                let resolved = super::calls::resolve(self.program, call, body);
                if let (Transfer::Fail(_), Some(then)) = (&resolved, then) {
                    self.release(then);
                }
                resolved
            }
            other => other,
        }
    }

    /// Makes `%apply-values` an ordinary call if it is plain what the values are.
    fn spread_known_values(&self, call: &mut Call) {
        if call.callee != Callee::Control(Primitive::ApplyValues) {
            return;
        }
        match call.args[1].var() {
            Some(var)
                if let Some((Op::Primitive(Primitive::Values), members)) =
                    self.objects.get(&var) =>
            {
                call.args.pop();
                call.args.extend(members.iter().copied());
            }
            Some(var) if self.type_of(var.into()).may_be(Kinds::VALUES) => return,
            _ => {}
        }
        call.callee = Callee::UNKNOWN;
    }

    /// Makes `%apply` an ordinary call if its list is made for it alone.
    fn spread_known_list(&self, call: &mut Call) {
        if call.callee != Callee::Control(Primitive::Apply) {
            return;
        }
        let (mut args, mut rest) = (Args::from_slice(&call.args[..1]), call.args[1]);
        while let Some(pair) = rest.var()
            && self.census.uses[pair] == 1
            && !self.aliased.contains(pair)
            && let Some((Op::Primitive(Primitive::Cons), parts)) = self.objects.get(&pair)
        {
            args.push(parts[0]);
            rest = parts[1];
        }
        if rest == Atom::NULL {
            (call.callee, call.args) = (Callee::UNKNOWN, args);
        }
    }

    /// Whether a continuation does nothing but return what it is given.
    fn only_returns(&self, mut cont: Cont) -> bool {
        for _ in 0..MAX_HOPS {
            match &self.program[cont].transfer {
                Transfer::Return(args) => return self.program[cont].forwards(args),
                Transfer::Jump(next, args) if self.program[cont].forwards(args) => cont = *next,
                _ => break,
            }
        }
        false
    }

    /// Jumps past continuations that only jump or return.
    fn jump(&mut self, mut target: Cont, mut args: Args) -> Transfer {
        for _ in 0..MAX_HOPS {
            let cont = &self.program[target];
            let (Transfer::Jump(_, passed) | Transfer::Return(passed)) = &cont.transfer else {
                break;
            };
            let uses_here =
                |var: Var| passed.iter().filter(|&&atom| atom == var.into()).count() as u32;
            if !cont.body.is_empty()
                || self.done.contains(target)
                || cont.params.iter().any(|&param| self.census.uses[param] != uses_here(param))
            {
                break;
            }
            let forward = |&atom: &Atom| {
                let place = cont.params.iter().position(|&param| atom == param.into());
                let mut value = place.map_or(atom, |place| args[place]);
                self.substitution.apply(&mut value);
                value
            };
            args = passed.iter().map(forward).collect();
            let &Transfer::Jump(next, _) = &cont.transfer else {
                self.release(target);
                return Transfer::Return(args);
            };
            self.census.predecessors[next] += 1;
            self.release(std::mem::replace(&mut target, next));
        }
        Transfer::Jump(target, args)
    }

    /// Notes that an edge has gone, and so perhaps all that it led to.
    fn release(&mut self, cont: Cont) {
        let mut pending = vec![cont];
        while let Some(cont) = pending.pop() {
            let count = &mut self.census.predecessors[cont];
            *count = count.saturating_sub(1);
            if *count == 0 && self.done.insert(cont) {
                pending.extend(self.program[cont].transfer.successors());
            }
        }
    }
}

/// Whether a test is of a variable that nothing is known of, as most are.
fn is_plainly_open(test: &Operation, operands: &[Type]) -> bool {
    operands[0] == Type::ANY
        && test.args[0].var().is_some()
        && test.args.get(1) != test.args.first()
}

/// Bounds the search through chains of empty continuations, which may be cycles.
const MAX_HOPS: usize = 16;

/// `eqv?` is `eq?` unless both sides may be numbers on the heap.
pub fn narrow_equivalence(test: &mut Operation, operands: &[Type]) {
    let may_be_boxed = |ty: &Type| ty.may_be(Kinds::NUMBER & !Kinds::FIXNUM);
    if test.op == Op::Primitive(Primitive::IsEqv) && !operands.iter().all(may_be_boxed) {
        test.op = Op::IS_EQ;
    }
}
