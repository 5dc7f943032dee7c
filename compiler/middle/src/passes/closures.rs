//! Closure conversion. Afterwards no function has a free variable.
//!
//! Each group of mutually recursive procedures gets the cheapest form that will do (after Keep,
//! Hearn and Dybvig, *Optimizing Closures in O(0) Time*):
//!
//! - with no free variables, they are constants;
//! - if every call is known and the variables are few, those become extra arguments;
//! - otherwise the group shares one flat closure, which each function takes as its first argument.
//!   Further members that escape get a closure that only links to the shared one.
//!
//! A group's members all reach each other, so sharing keeps nothing alive that was not already.

use brolga_abi::context::REGISTER_ARGUMENTS;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;

use crate::analysis::{Census, FreeVariables};
use crate::ir::*;
use crate::remark::Decision;

/// Extra arguments are worth it while all the arguments still fit in registers, or nearly.
const MAX_LIFTED_PARAMETERS: usize = REGISTER_ARGUMENTS + 2;
const ALWAYS_LIFTED: usize = 1;

pub fn run(program: &mut Program) {
    super::closed::run(program);
    let census = Census::new(program);
    let mut converter = ClosureConverter {
        free: FreeVariables::new(program, &census),
        forms: SecondaryMap::new(),
        program,
        census: &census,
    };
    for cont in census.conts() {
        converter.choose_forms(cont);
    }
    for (func, conts) in &census.functions {
        converter.rewrite(*func, conts);
    }
    for procedure in program.procedures.values_mut() {
        procedure.var = None;
    }
    for info in program.vars.values_mut() {
        info.procedure = None;
    }
    program.closed = true;
}

/// How a group of procedures gets at its free variables.
enum Form {
    Lifted(Vec<Var>),
    Shared { closure: Var, slots: FxHashMap<Var, (u32, Cell)> },
}

impl Form {
    /// The variables that a known call passes ahead of its arguments.
    fn passed(&self) -> &[Var] {
        match self {
            Form::Lifted(vars) => vars,
            Form::Shared { closure, .. } => std::slice::from_ref(closure),
        }
    }
}

struct ClosureConverter<'a> {
    program: &'a mut Program,
    census: &'a Census,
    free: FreeVariables,
    forms: SecondaryMap<Proc, Option<Rc<Form>>>,
}

impl ClosureConverter<'_> {
    /// Replaces each `Fix` with the allocation of its closures, still in terms of free variables.
    fn choose_forms(&mut self, cont: Cont) {
        let mut body = Vec::new();
        for statement in std::mem::take(&mut self.program[cont].body) {
            match statement {
                Statement::Fix(procs) => {
                    for group in self.free.groups(self.program, &procs) {
                        body.extend(self.choose_form(&group));
                    }
                }
                other => body.push(other),
            }
        }
        self.program[cont].body = body;
    }

    fn choose_form(&mut self, group: &[Proc]) -> Option<Statement> {
        let escaping: Vec<Proc> =
            group.iter().copied().filter(|&it| self.census.escapes(it)).collect();
        let mut needed = self.needs(group);
        let funcs = group.iter().flat_map(|&proc| self.program[proc].funcs());
        let widest = funcs.map(|func| self.program.params(func).len()).max().unwrap_or(0);
        if escaping.is_empty()
            && (needed.len() <= ALWAYS_LIFTED || widest + needed.len() <= MAX_LIFTED_PARAMETERS)
        {
            let names: Vec<_> =
                needed.iter().filter_map(|&var| self.program[var].name.clone()).collect();
            for &proc in group {
                let Procedure { span, name, .. } = self.program[proc].clone();
                self.program.remark(span, Decision::Lifted(name, names.clone()));
            }
            self.assign(group, Form::Lifted(needed));
            return None;
        }

        let var_of =
            |program: &Program, proc: Proc| program[proc].var.expect("a `Fix` binds a variable");
        let (owner, linked) =
            escaping.split_first().map_or((None, &[][..]), |(first, rest)| (Some(*first), rest));
        let closure = match owner {
            Some(proc) => var_of(self.program, proc),
            None => self.program.new_var(Some("environment".into())),
        };
        needed.extend(linked.iter().map(|&proc| var_of(self.program, proc)));
        let mut capture = |var: Var| {
            (self.program.cells.push(self.program.vars[var].name.clone()), Atom::Var(var))
        };
        let captured: Vec<_> = needed.iter().map(|&var| capture(var)).collect();
        let link = capture(closure);
        let slots = needed
            .iter()
            .zip(&captured)
            .zip(0..)
            .map(|((&var, &(cell, _)), index)| (var, (index, cell)))
            .collect();

        let mut closures = vec![Closure { var: closure, procedure: owner, captured }];
        for &proc in &escaping {
            self.program[proc].environment =
                if Some(proc) == owner { Environment::Own } else { Environment::Linked };
        }
        for &proc in linked {
            closures.push(Closure {
                var: var_of(self.program, proc),
                procedure: Some(proc),
                captured: vec![link],
            });
        }
        self.assign(group, Form::Shared { closure, slots });
        let first = &self.program[owner.unwrap_or(group[0])];
        let scope = first
            .funcs()
            .next()
            .map_or(self.program[self.program.main].scope, |it| self.program[it].scope);
        Some(Statement::Closures(closures, Site { span: first.span, scope }))
    }

    /// The variables that a group needs from outside, once known calls pass what their callees
    /// need.
    fn needs(&self, group: &[Proc]) -> Vec<Var> {
        let mut needed = Vec::new();
        for &var in group.iter().flat_map(|&proc| self.free.of(proc)) {
            match self.program[var].procedure.map(|proc| (proc, &self.forms[proc])) {
                None => needed.push(var),
                // Forms are chosen outside in, so only the group itself has none yet.
                Some((_, None)) => {}
                Some((proc, Some(form))) => {
                    needed.extend(form.passed());
                    if self.census.escapes(proc) {
                        needed.push(var);
                    }
                }
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    fn assign(&mut self, group: &[Proc], form: Form) {
        let form = Rc::new(form);
        for &proc in group {
            self.forms[proc] = Some(form.clone());
        }
    }

    /// Gives a function its extra parameters, and replaces its free variables.
    fn rewrite(&mut self, func: Func, conts: &[Cont]) {
        let form = self.forms[self.program[func].procedure].clone();
        let passed = form.as_deref().map_or(&[][..], Form::passed);
        let extra: Vec<Var> = passed.iter().map(|&var| self.program.new_var_like(var)).collect();
        let parameters: FxHashMap<Var, Var> =
            passed.iter().copied().zip(extra.iter().copied()).collect();
        self.program[conts[0]].params.splice(0..0, extra.iter().copied());
        let site =
            Site { span: self.program.procedure_of(func).span, scope: self.program[func].scope };

        for &id in conts {
            let mut cont = self.program.take(id);
            if let Transfer::Call(Call { callee: Callee::Known(callee), args, .. }) =
                &mut cont.transfer
                && let Some(form) = &self.forms[self.program[*callee].procedure]
            {
                args.insert_many(0, form.passed().iter().map(|&var| var.into()));
            }
            let mut localise = |atom: &mut Atom, body: &mut Vec<Statement>| {
                let Atom::Var(var) = *atom else { return };
                if let Some(&parameter) = parameters.get(&var) {
                    *atom = parameter.into();
                } else if let Some(Form::Shared { slots, .. }) = form.as_deref()
                    && let Some(&(index, cell)) = slots.get(&var)
                {
                    let local = self.program.new_var_like(var);
                    let load = Operation::new(Op::Captured(index, cell), [extra[0].into()], site);
                    body.push(Statement::Let(local, load));
                    *atom = local.into();
                }
            };
            for mut statement in std::mem::take(&mut cont.body) {
                statement.for_each_atom_mut(|atom| localise(atom, &mut cont.body));
                cont.body.push(statement);
            }
            for atom in cont.transfer.atoms_mut().iter_mut() {
                localise(atom, &mut cont.body);
            }
            self.program[id] = cont;
        }
    }
}
