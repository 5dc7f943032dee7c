//! Renames what the parser could not read, or could take for something else.

use brolga_abi::{Effect, Primitive};
use brolga_tree::{GlobalId, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Census;
use crate::ir::*;

/// The characters that end a name, beside white space.
pub const DELIMITERS: &str = "()[],:;@\"";

/// The words that can open a line or an operation, and those that [`super::Names`] makes up.
const RESERVED: &str = "call case closure cold environment fail function global if join jump \
    lambda loop return switch t tail unchecked unless unreachable =";

/// Whether the text can stand without quotes, and has no `#` to be mistaken for a number.
pub fn is_plain(text: &str) -> bool {
    let is_odd = |it: char| it.is_whitespace() || it.is_control() || DELIMITERS.contains(it);
    !text.is_empty() && !text.contains(is_odd) && !text.contains('#')
}

/// A copy in which each name is plain and means one thing, and that has no unreachable code.
pub fn with_plain_names(original: &Program) -> Program {
    let census = Census::new(original);
    let mut program = original.clone();
    // Such code may mention what is long gone.
    for func in original.functions.keys().filter(|&func| !census.reaches(func)) {
        let params = original.params(func).iter().map(|&it| program.new_var_like(it)).collect();
        program[func].entry = program.new_cont(params, Transfer::Unreachable);
    }

    let mut taken = FxHashSet::default();
    for procedure in program.procedures.values_mut() {
        procedure.name = procedure.name.as_deref().map(plain);
        taken.extend(procedure.name.clone());
    }
    let variables = program.vars.values_mut().map(|var| &mut var.name);
    for name in variables.flatten() {
        *name = plain(name);
        while taken.contains(name) {
            *name = format!("{name}_").into();
        }
    }
    for name in program.cells.values_mut().flatten() {
        *name = plain(name);
    }
    keep_used_globals(&mut program, &census);
    program
}

/// In the order of their first use.
fn keep_used_globals(program: &mut Program, census: &Census) {
    let all = std::mem::take(&mut program.globals);
    let mut renumbered: FxHashMap<GlobalId, GlobalId> = FxHashMap::default();
    let mut namesakes: FxHashMap<Name, usize> = FxHashMap::default();
    for cont in census.conts() {
        for statement in &mut program.conts[cont].body {
            let Statement::Let(_, Operation { op: Op::Global(id) | Op::SetGlobal(id), .. }) =
                statement
            else {
                continue;
            };
            *id = *renumbered.entry(*id).or_insert_with(|| {
                let mut global = all[id.0 as usize].clone();
                global.name = plain(&global.name);
                let count = namesakes.entry(global.name.clone()).or_default();
                *count += 1;
                if *count > 1 {
                    global.name = format!("{}#{count}", global.name).into();
                }
                program.globals.push(global);
                GlobalId(program.globals.len() as u32 - 1)
            });
        }
    }
}

fn plain(name: &str) -> Name {
    let mut text = name.replace(|it: char| !is_plain(it.encode_utf8(&mut [0; 4])), "_");
    let is_control = |it: &Primitive| {
        it.description().effect == Effect::Control && it.name().trim_start_matches('%') == text
    };
    let is_mistakable = text.is_empty()
        || text.starts_with(['\'', '*', '$'])
        || brolga_number::has_number_syntax(&text)
        || RESERVED.split_whitespace().any(|word| word == text)
        || Primitive::ALL.iter().any(is_control);
    if is_mistakable {
        text.insert(0, '_');
    }
    if split_clause(&text).is_some() {
        text.push('_');
    }
    text.into()
}

/// The procedure's name and the arity, if this is the name of one of several clauses: `map/2+`.
pub fn split_clause(name: &str) -> Option<(&str, &str)> {
    let (procedure, arity) = name.rsplit_once('/')?;
    arity.trim_end_matches('+').parse::<usize>().is_ok().then_some((procedure, arity))
}
