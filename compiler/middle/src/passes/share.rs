//! Reuses the result of an earlier identical operation, or the value last stored, while nothing
//! can have changed it. That also lets what a check proved of one load serve the next.
//!
//! Nothing is reused across a call, where keeping a value costs more than fetching it again, and
//! where a continuation may have run a definition again.

use brolga_abi::Primitive;
use smallvec::smallvec;

use crate::analysis::{Census, Flow, Scoped};
use crate::ir::*;
use crate::rewrite::Substitution;

/// The parts of memory that an operation can depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Region {
    Immutable,
    Cars,
    Cdrs,
    Sequences,
    Variables,
    /// The record fields whose indices leave this remainder.
    Fields(usize),
}

const FIELD_REGIONS: usize = 8;
const REGIONS: usize = Region::Fields(0).index() + FIELD_REGIONS;

impl Region {
    const fn index(self) -> usize {
        match self {
            Region::Immutable => 0,
            Region::Cars => 1,
            Region::Cdrs => 2,
            Region::Sequences => 3,
            Region::Variables => 4,
            Region::Fields(remainder) => 5 + remainder,
        }
    }

    fn of_field(operation: &Operation) -> Option<Region> {
        Some(Region::Fields(operation.field_access()?.index? % FIELD_REGIONS))
    }
}

/// A number for the present contents of each region, which a store or a call replaces.
type Versions = [u32; REGIONS];

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let mut substitution = Substitution::default();
    for func in census.funcs() {
        let flow = Flow::new(program, func);
        let changed_by_loop = changes_in_loops(program, &flow);
        let mut available: Scoped<(Op, Args), (Atom, u32)> = Scoped::default();
        let mut on_exit: Vec<Option<Versions>> = vec![None; flow.conts.len()];
        let mut fresh = 1..;
        for &(id, depth) in &flow.tree_order {
            available.enter(depth);
            let place = flow.place(id);
            let mut renew = |version: &mut u32| *version = fresh.next().expect("an endless range");
            let mut versions = on_entry(&flow, place, &on_exit, &changed_by_loop, &mut renew);
            let mut cont = program.take(id);
            cont.body.retain_mut(|statement| {
                statement.for_each_atom_mut(|atom| substitution.apply(atom));
                let Statement::Let(var, operation) = statement else { return true };
                if let Some((key, region)) = load(program, operation) {
                    match available.get(&key) {
                        Some(&(value, version)) if version == versions[region.index()] => {
                            substitution.insert(*var, value);
                            return false;
                        }
                        _ => available.insert(key, ((*var).into(), versions[region.index()])),
                    }
                }
                renew_changed(&mut versions, changes(operation), &mut renew);
                if let Some((key, value)) = stored_variable(*var, operation) {
                    available.insert(key, (value, versions[Region::Variables.index()]));
                }
                true
            });
            for atom in cont.transfer.atoms_mut().iter_mut() {
                substitution.apply(atom);
            }
            if cont.transfer.call().is_some() {
                renew_changed(&mut versions, [true; REGIONS], &mut renew);
            }
            on_exit[place] = Some(versions);
            program[id] = cont;
        }
    }
}

fn on_entry(
    flow: &Flow,
    place: usize,
    on_exit: &[Option<Versions>],
    changed_by_loop: &[[bool; REGIONS]],
    renew: &mut impl FnMut(&mut u32),
) -> Versions {
    let mut changed = flow.loop_headed_by(place).map_or([false; REGIONS], |it| changed_by_loop[it]);
    let mut versions = None;
    for &from in flow.predecessors[place].iter().filter(|&&from| !flow.dominates(place, from)) {
        let Some(arriving) = on_exit[from] else {
            changed = [true; REGIONS];
            continue;
        };
        let first = *versions.get_or_insert(arriving);
        for region in 0..REGIONS {
            changed[region] |= first[region] != arriving[region];
        }
    }
    let mut versions = versions.unwrap_or_default();
    renew_changed(&mut versions, changed, renew);
    versions
}

fn renew_changed(
    versions: &mut Versions,
    changed: [bool; REGIONS],
    renew: &mut impl FnMut(&mut u32),
) {
    for (version, has_changed) in versions.iter_mut().zip(changed) {
        if has_changed {
            renew(version);
        }
    }
}

fn changes_in_loops(program: &Program, flow: &Flow) -> Vec<[bool; REGIONS]> {
    let mut by_loop = vec![[false; REGIONS]; flow.loops.len()];
    let add = |total: &mut [bool; REGIONS], more: [bool; REGIONS]| {
        for (it, more) in total.iter_mut().zip(more) {
            *it |= more;
        }
    };
    for (&cont, innermost) in flow.conts.iter().zip(&flow.loop_of) {
        let Some(index) = *innermost else { continue };
        for (_, operation) in program[cont].lets() {
            add(&mut by_loop[index], changes(operation));
        }
        add(&mut by_loop[index], [program[cont].transfer.call().is_some(); REGIONS]);
    }
    for (index, inner) in flow.loops.iter().enumerate() {
        let changed = by_loop[index];
        if let Some(parent) = inner.parent {
            add(&mut by_loop[parent], changed);
        }
    }
    by_loop
}

/// What identifies an operation whose result can be reused, and the region that it reads.
fn load(program: &Program, operation: &Operation) -> Option<((Op, Args), Region)> {
    use Primitive::*;
    let (op, args) = (operation.op, &operation.args[..]);
    let (op, args, region) = match op {
        Op::Step(Field::Car, _) => (Op::Primitive(Car), &args[..1], Region::Cars),
        Op::Step(Field::Cdr, _) => (Op::Primitive(Cdr), &args[..1], Region::Cdrs),
        Op::Primitive(VectorRef | StringRef | BytevectorRef | NumericRef | PackedRef) => {
            (op, args, Region::Sequences)
        }
        Op::Primitive(RecordRef) => (op, &args[..3], Region::of_field(operation)?),
        Op::Global(global) if program.is_only_defined(global) => (op, args, Region::Immutable),
        Op::Global(_) | Op::Unbox(_) | Op::Primitive(DynamicState) => (op, args, Region::Variables),
        Op::Captured(..)
        | Op::Primitive(
            VectorLength | StringLength | BytevectorLength | NumericLength | CharToInteger,
        )
        | Op::Primitive(Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo)
        | Op::Fixnum(_)
        | Op::Flonum(_) => (op, args, Region::Immutable),
        _ if operation.fixnum_arithmetic().is_some() => (op, args, Region::Immutable),
        _ => return None,
    };
    Some(((op, Args::from_slice(args)), region))
}

fn changes(operation: &Operation) -> [bool; REGIONS] {
    use Primitive::*;
    let only = |region: Region| std::array::from_fn(|index| index == region.index());
    match operation.op {
        Op::Primitive(SetCar) => only(Region::Cars),
        Op::Primitive(SetCdr) => only(Region::Cdrs),
        Op::Primitive(VectorSet | StringSet | BytevectorSet | NumericSet | PackedSet) => {
            only(Region::Sequences)
        }
        Op::Primitive(RecordSet) if let Some(region) = Region::of_field(operation) => only(region),
        Op::SetGlobal(_) | Op::SetBox(_) | Op::Primitive(SetDynamicState) => {
            only(Region::Variables)
        }
        op => [op.writes(); REGIONS],
    }
}

/// The load that would give back what an operation puts in a variable, and that value.
fn stored_variable(result: Var, operation: &Operation) -> Option<((Op, Args), Atom)> {
    let Assignment { target, value } = operation.assignment()?;
    let load = match target {
        Target::Global(global) => (Op::Global(global), Args::new()),
        Target::NewBox(cell) => (Op::Unbox(cell), smallvec![result.into()]),
        Target::Box(cell, holder) => (Op::Unbox(cell), smallvec![holder]),
    };
    Some((load, value.atom))
}
