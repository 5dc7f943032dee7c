//! The tables that make up a program. Entries that nothing reaches are simply left behind.

use std::ops::{Index, IndexMut};

use brolga_abi::element::Element;
use brolga_abi::{Arity, Primitive};
use brolga_source::Span;
use brolga_tree::{Global, GlobalId, Name};
use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{
    Atom, Call, Callee, Cell, Cont, Continuation, Func, Literals, Operation, Proc, Scope,
    Statement, Transfer, Var,
};
use crate::remark::{Decision, Remark};
use crate::types::Type;

#[derive(Clone, Debug)]
pub struct Program {
    pub main: Func,
    /// The procedures of [`brolga_tree::Hooks`].
    pub raise_fault: Proc,
    pub apply_interpreted: Option<Proc>,
    pub functions: PrimaryMap<Func, Function>,
    pub procedures: PrimaryMap<Proc, Procedure>,
    pub conts: PrimaryMap<Cont, Continuation>,
    pub vars: PrimaryMap<Var, VarInfo>,
    pub scopes: PrimaryMap<Scope, ScopeInfo>,
    /// The name of the variable that each cell holds.
    pub cells: PrimaryMap<Cell, Option<Name>>,
    pub globals: Vec<Global>,
    pub literals: Literals,
    /// Whether closure conversion has run, so that no function has a free variable.
    pub closed: bool,
    pub remarks: Vec<Remark>,
}

/// Code with a fixed number of parameters, which are those of its entry.
#[derive(Clone, Debug)]
pub struct Function {
    pub entry: Cont,
    pub scope: Scope,
    pub kind: FunctionKind,
    /// The procedure that this is a clause of.
    pub procedure: Proc,
    pub results: SmallVec<[Repr; 1]>,
    /// What inference has proved of the first result.
    pub result_type: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Ordinary,
    /// Part of a long body, cut off because register allocation is slow on huge functions.
    Piece,
    /// Has an [`super::Op::Mark`], so other functions may return in its stead.
    Marked,
}

/// What a `lambda` or `case-lambda` makes.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Option<Name>,
    pub span: Span,
    /// Whether this is the user's code, not the standard library's.
    pub is_user: bool,
    pub clauses: Vec<Clause>,
    /// The variable that its `Fix` binds. `None` at top level and after closure conversion.
    pub var: Option<Var>,
    pub environment: Environment,
}

#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub arity: Arity,
    pub func: Func,
}

/// What a call through the procedure object passes to a clause, ahead of the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    None,
    /// The closure that was called.
    Own,
    /// The one value that this closure captures: the closure of a sibling.
    Linked,
}

#[derive(Clone, Debug)]
pub struct VarInfo {
    /// `None` for a temporary.
    pub name: Option<Name>,
    pub repr: Repr,
    /// What inference has proved at the definition.
    pub ty: Type,
    /// The procedure, if a `Fix` binds this.
    pub procedure: Option<Proc>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    Tagged,
    Float,
    /// The low 64 bits of an integer.
    Word,
    /// Several elements. Such a value never outlives a call.
    Lanes(Element),
}

/// Where an operation came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub span: Span,
    pub scope: Scope,
}

/// One copy of a source procedure's body.
#[derive(Clone, Debug)]
pub struct ScopeInfo {
    pub name: Option<Name>,
    pub inlined_at: Option<Site>,
}

impl Function {
    pub fn new(entry: Cont, scope: Scope, procedure: Proc, kind: FunctionKind) -> Function {
        let results = smallvec![Repr::Tagged];
        Function { entry, scope, kind, procedure, results, result_type: Type::ANY }
    }
}

impl Procedure {
    /// The clause that a call with so many arguments takes.
    pub fn clause_for(&self, count: usize) -> Option<Clause> {
        self.clauses.iter().copied().find(|clause| clause.arity.accepts(count))
    }

    pub fn funcs(&self) -> impl Iterator<Item = Func> {
        self.clauses.iter().map(|clause| clause.func)
    }

    pub fn describe_arity(&self) -> String {
        Arity::describe(self.clauses.iter().map(|clause| clause.arity))
    }
}

impl Program {
    /// Whoever fills it in must set `main` and `raise_fault`.
    pub(crate) fn empty() -> Program {
        Program {
            main: Func::new(0),
            raise_fault: Proc::new(0),
            apply_interpreted: None,
            functions: PrimaryMap::new(),
            procedures: PrimaryMap::new(),
            conts: PrimaryMap::new(),
            vars: PrimaryMap::new(),
            scopes: PrimaryMap::new(),
            cells: PrimaryMap::new(),
            globals: Vec::new(),
            literals: Literals::new(&[]),
            closed: false,
            remarks: Vec::new(),
        }
    }

    pub fn new_var(&mut self, name: Option<Name>) -> Var {
        self.vars.push(VarInfo { name, repr: Repr::Tagged, ty: Type::ANY, procedure: None })
    }

    /// A new variable with the name, representation and type of another.
    pub fn new_var_like(&mut self, model: Var) -> Var {
        self.vars.push(VarInfo { procedure: None, ..self.vars[model].clone() })
    }

    /// Adds a statement to a body, and gives its result.
    pub fn emit(&mut self, body: &mut Vec<Statement>, operation: Operation) -> Atom {
        let var = self.new_var(None);
        body.push(Statement::Let(var, operation));
        var.into()
    }

    pub fn new_cont(&mut self, params: Vec<Var>, transfer: Transfer) -> Cont {
        self.conts.push(Continuation { params, transfer, ..Continuation::default() })
    }

    /// A continuation that only passes its parameters on, for the target of a branch or call.
    pub fn new_forwarder(&mut self, target: Cont) -> Cont {
        let models = self[target].params.clone();
        let params: Vec<Var> = models.into_iter().map(|var| self.new_var_like(var)).collect();
        let jump = Transfer::Jump(target, params.iter().map(|&var| var.into()).collect());
        self.new_cont(params, jump)
    }

    /// Takes a continuation out of the table, so that it can be rewritten while the rest is read.
    pub fn take(&mut self, cont: Cont) -> Continuation {
        let params = self[cont].params.clone();
        std::mem::replace(&mut self[cont], Continuation { params, ..Continuation::default() })
    }

    pub fn params(&self, func: Func) -> &[Var] {
        &self[self[func].entry].params
    }

    pub fn procedure_of(&self, func: Func) -> &Procedure {
        &self[self[func].procedure]
    }

    /// The procedure that an operand is known to be.
    pub fn known_procedure(&self, atom: Atom) -> Option<Proc> {
        match atom {
            Atom::Procedure(proc) => Some(proc),
            Atom::Var(var) => self[var].procedure,
            _ => None,
        }
    }

    pub fn hooks(&self) -> impl Iterator<Item = Proc> + use<> {
        [self.raise_fault].into_iter().chain(self.apply_interpreted)
    }

    /// As far as inference has shown.
    pub fn never_returns(&self, call: &Call) -> bool {
        match call.callee {
            Callee::Known(callee) => self[callee].result_type.is_empty(),
            callee => callee == Callee::Control(Primitive::Resume),
        }
    }

    /// Whether a global is never assigned, and never read before its definition. It can still
    /// change, but only during a call: one that lets a continuation run the definition again.
    pub fn is_only_defined(&self, global: GlobalId) -> bool {
        !self[global].assigned && !self[global].maybe_early
    }

    /// Whether every store into a record is an operation of this program. Code given to `eval`
    /// makes stores that no analysis sees.
    pub fn sees_every_store(&self) -> bool {
        self.apply_interpreted.is_none()
    }

    /// A function's continuations in reverse postorder, so definitions come before their uses.
    pub fn conts_of(&self, func: Func) -> Vec<Cont> {
        self.conts_from(self[func].entry)
    }

    /// The continuations that follow from one which nothing jumps back to, in reverse postorder.
    pub fn conts_from(&self, entry: Cont) -> Vec<Cont> {
        let mut seen = FxHashSet::with_capacity_and_hasher(64, Default::default());
        reverse_postorder(entry, |cont| seen.insert(cont).then(|| self[cont].transfer.successors()))
    }

    /// The sum of [`Continuation::size`], without nested functions.
    pub fn size_of(&self, conts: &[Cont]) -> usize {
        conts.iter().map(|&cont| self[cont].size()).sum()
    }

    /// A site, then each call whose inlining put it where it is.
    pub fn scopes_around(&self, site: Site) -> impl Iterator<Item = Site> {
        std::iter::successors(Some(site), |site| self[site.scope].inlined_at)
    }

    /// Records a decision for `brolga explain`.
    pub fn remark(&mut self, span: Span, decision: Decision) {
        self.remarks.push(Remark { span, decision });
    }
}

/// `open` is asked once for each edge, and gives the successors of its target the first time.
pub(crate) fn reverse_postorder(
    entry: Cont,
    mut open: impl FnMut(Cont) -> Option<SmallVec<[Cont; 2]>>,
) -> Vec<Cont> {
    enum Step {
        Enter(Cont),
        Leave(Cont),
    }
    let mut order = Vec::with_capacity(16);
    let mut steps: SmallVec<[Step; 64]> = smallvec![Step::Enter(entry)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Leave(cont) => order.push(cont),
            Step::Enter(cont) => {
                let Some(successors) = open(cont) else { continue };
                steps.push(Step::Leave(cont));
                for &next in successors.iter() {
                    steps.push(Step::Enter(next));
                }
            }
        }
    }
    order.reverse();
    order
}

macro_rules! index_by {
    ($($key:ty => $table:ident: $entry:ty;)*) => {$(
        impl Index<$key> for Program {
            type Output = $entry;

            #[inline]
            fn index(&self, key: $key) -> &$entry {
                &self.$table[key]
            }
        }

        impl IndexMut<$key> for Program {
            #[inline]
            fn index_mut(&mut self, key: $key) -> &mut $entry {
                &mut self.$table[key]
            }
        }
    )*};
}

index_by! {
    Func => functions: Function;
    Proc => procedures: Procedure;
    Cont => conts: Continuation;
    Var => vars: VarInfo;
    Scope => scopes: ScopeInfo;
}

impl Index<GlobalId> for Program {
    type Output = Global;

    fn index(&self, global: GlobalId) -> &Global {
        &self.globals[global.0 as usize]
    }
}
