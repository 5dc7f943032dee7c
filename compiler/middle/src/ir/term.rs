//! Continuations: straight-line statements, then one transfer of control.

use brolga_abi::{Primitive, Word};
use smallvec::{SmallVec, smallvec};

use super::{Args, Atom, Cell, Cont, Func, Op, Operation, Proc, Site, Var};

#[derive(Clone, Debug, Default)]
pub struct Continuation {
    pub params: Vec<Var>,
    pub body: Vec<Statement>,
    pub transfer: Transfer,
    /// Expected to run rarely, so kept out of the way in the machine code.
    pub cold: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let(Var, Operation),
    /// Binds procedures, which may refer to each other. Gone after closure conversion.
    Fix(Vec<Proc>),
    /// Allocates closures, which may capture each other.
    Closures(Vec<Closure>, Site),
}

#[derive(Clone, Debug)]
pub struct Closure {
    pub var: Var,
    /// `None` for an environment that known functions share, which nobody calls.
    pub procedure: Option<Proc>,
    pub captured: Vec<(Cell, Atom)>,
}

/// Only a jump may go to a continuation that has other predecessors.
#[derive(Clone, Debug, Default)]
pub enum Transfer {
    Jump(Cont, Args),
    Branch {
        test: Operation,
        yes: Cont,
        no: Cont,
    },
    Switch {
        value: Atom,
        cases: Vec<(Word, Cont)>,
        default: Cont,
    },
    Call(Call),
    Return(Args),
    /// Applies a primitive that is sure to raise an error or to exit.
    Fail(Operation),
    #[default]
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub args: Args,
    /// Receives the results. `None` makes this a tail call.
    pub then: Option<Cont>,
    pub site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// Takes exactly its parameters: a rest list is built by the caller.
    Known(Func),
    /// The first argument is what to call.
    Unknown {
        is_procedure: bool,
    },
    Control(Primitive),
}

impl Callee {
    pub const UNKNOWN: Callee = Callee::Unknown { is_procedure: false };
}

impl Statement {
    #[inline]
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        match self {
            Statement::Let(_, operation) => operation.args.iter().copied().for_each(visit),
            Statement::Fix(_) => {}
            Statement::Closures(closures, _) => {
                for &(_, atom) in closures.iter().flat_map(|it| &it.captured) {
                    visit(atom);
                }
            }
        }
    }

    #[inline]
    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Statement::Let(_, operation) => operation.args.iter_mut().for_each(visit),
            Statement::Fix(_) => {}
            Statement::Closures(closures, _) => {
                for (_, atom) in closures.iter_mut().flat_map(|it| &mut it.captured) {
                    visit(atom);
                }
            }
        }
    }

    /// The variables defined, other than by a `Fix`.
    pub fn results(&self) -> SmallVec<[Var; 2]> {
        match self {
            Statement::Let(var, _) => smallvec![*var],
            Statement::Fix(_) => SmallVec::new(),
            Statement::Closures(closures, _) => closures.iter().map(|it| it.var).collect(),
        }
    }

    pub fn for_each_result_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        match self {
            Statement::Let(var, _) => visit(var),
            Statement::Fix(_) => {}
            Statement::Closures(closures, _) => {
                for it in closures {
                    visit(&mut it.var);
                }
            }
        }
    }
}

impl Transfer {
    pub fn jump(target: Cont) -> Transfer {
        Transfer::Jump(target, Args::new())
    }

    /// Passes values to a call's continuation, where `None` is the function's own.
    pub fn deliver(then: Option<Cont>, values: Args) -> Transfer {
        match then {
            Some(target) => Transfer::Jump(target, values),
            None => Transfer::Return(values),
        }
    }

    #[inline]
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Transfer::Jump(_, args) | Transfer::Return(args) => args,
            Transfer::Branch { test: operation, .. } | Transfer::Fail(operation) => &operation.args,
            Transfer::Switch { value, .. } => std::slice::from_ref(value),
            Transfer::Call(call) => &call.args,
            Transfer::Unreachable => &[],
        }
    }

    #[inline]
    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Transfer::Jump(_, args) | Transfer::Return(args) => args,
            Transfer::Branch { test: operation, .. } | Transfer::Fail(operation) => {
                &mut operation.args
            }
            Transfer::Switch { value, .. } => std::slice::from_mut(value),
            Transfer::Call(call) => &mut call.args,
            Transfer::Unreachable => &mut [],
        }
    }

    #[inline]
    pub fn successors(&self) -> SmallVec<[Cont; 2]> {
        match self {
            Transfer::Jump(next, _) | Transfer::Call(Call { then: Some(next), .. }) => {
                SmallVec::from_buf_and_len([*next; 2], 1)
            }
            Transfer::Branch { yes, no, .. } => SmallVec::from_buf([*yes, *no]),
            Transfer::Switch { cases, default, .. } => {
                cases.iter().map(|(_, target)| *target).chain([*default]).collect()
            }
            Transfer::Call(_) | Transfer::Return(_) | Transfer::Fail(_) | Transfer::Unreachable => {
                SmallVec::new()
            }
        }
    }

    pub fn for_each_successor_mut(&mut self, mut visit: impl FnMut(&mut Cont)) {
        match self {
            Transfer::Jump(target, _) => visit(target),
            Transfer::Branch { yes, no, .. } => [yes, no].into_iter().for_each(visit),
            Transfer::Switch { cases, default, .. } => {
                cases.iter_mut().map(|(_, target)| target).chain([default]).for_each(visit);
            }
            Transfer::Call(call) => call.then.iter_mut().for_each(visit),
            Transfer::Return(_) | Transfer::Fail(_) | Transfer::Unreachable => {}
        }
    }

    pub fn call(&self) -> Option<&Call> {
        if let Transfer::Call(call) = self { Some(call) } else { None }
    }

    /// The call, if it is to a known function.
    pub fn known_call(&self) -> Option<(Func, &Call)> {
        match self {
            Transfer::Call(call @ Call { callee: Callee::Known(func), .. }) => Some((*func, call)),
            _ => None,
        }
    }
}

impl Continuation {
    #[inline]
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        for statement in &self.body {
            statement.for_each_atom(&mut visit);
        }
        self.transfer.atoms().iter().copied().for_each(visit);
    }

    #[inline]
    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        for statement in &mut self.body {
            statement.for_each_atom_mut(&mut visit);
        }
        self.transfer.atoms_mut().iter_mut().for_each(visit);
    }

    /// The `Let` statements.
    pub fn lets(&self) -> impl Iterator<Item = (Var, &Operation)> {
        self.body.iter().filter_map(|statement| match statement {
            Statement::Let(var, operation) => Some((*var, operation)),
            _ => None,
        })
    }

    /// The operations of the statements, then the test of a branch.
    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        let test =
            if let Transfer::Branch { test, .. } = &self.transfer { Some(test) } else { None };
        self.lets().map(|(_, operation)| operation).chain(test)
    }

    pub fn operations_mut(&mut self) -> impl Iterator<Item = &mut Operation> {
        let lets = self.body.iter_mut().filter_map(|statement| match statement {
            Statement::Let(_, operation) => Some(operation),
            _ => None,
        });
        let test =
            if let Transfer::Branch { test, .. } = &mut self.transfer { Some(test) } else { None };
        lets.chain(test)
    }

    /// The operations, each with its result if it has one.
    pub fn operations_and_results(&self) -> impl Iterator<Item = (Option<Var>, &Operation)> {
        let results = self.lets().map(|(var, _)| Some(var)).chain([None]);
        results.zip(self.operations())
    }

    /// The parameters, then the results of the statements.
    pub fn definitions(&self) -> impl Iterator<Item = Var> {
        self.params.iter().copied().chain(self.body.iter().flat_map(Statement::results))
    }

    /// The procedures bound here by `Fix`.
    pub fn procedures(&self) -> impl Iterator<Item = Proc> {
        self.body
            .iter()
            .flat_map(|statement| match statement {
                Statement::Fix(procs) => procs.as_slice(),
                _ => &[],
            })
            .copied()
    }

    /// A rough count of instructions. Jumps and returns are free, as they often vanish.
    pub fn size(&self) -> usize {
        let width = |args: &[Atom]| 1 + args.len() / 4;
        let statements = self.body.iter().map(|statement| match statement {
            // Inference removes most of these.
            Statement::Let(_, Operation { op: Op::Check(_), .. }) => 0,
            Statement::Let(_, operation) => width(&operation.args),
            Statement::Fix(procs) => procs.len(),
            Statement::Closures(closures, _) => 2 * closures.len(),
        });
        statements.sum::<usize>()
            + match &self.transfer {
                Transfer::Jump(..) | Transfer::Return(_) | Transfer::Unreachable => 0,
                Transfer::Call(call) => 1 + width(&call.args),
                Transfer::Switch { cases, .. } => cases.len(),
                Transfer::Branch { .. } | Transfer::Fail(_) => 1,
            }
    }

    /// Whether the only thing this does is to hand `args` its own parameters.
    pub fn forwards(&self, args: &[Atom]) -> bool {
        self.body.is_empty()
            && self.params.iter().map(|&var| Atom::Var(var)).eq(args.iter().copied())
    }
}
