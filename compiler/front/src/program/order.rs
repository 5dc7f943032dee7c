//! The order in which standard definitions run.

use brolga_tree::graph::components;
use brolga_tree::{Expr, ExprKind, GlobalId, Item};
use rustc_hash::FxHashMap;

use crate::syntax::binding::Serial;

pub struct StandardDefinition {
    pub global: GlobalId,
    pub value: Expr,
    /// Its place in its library.
    pub order: Serial,
}

/// Visits the variables that the code reads or assigns.
fn visit_globals(code: &Expr, visit: &mut impl FnMut(GlobalId)) {
    code.walk(&mut |part| {
        if let ExprKind::Global(global) | ExprKind::SetGlobal(global, _) = part.kind {
            visit(global);
        }
    });
}

/// Procedures first, since they need nothing. Any other definition comes after all that it could
/// use, except for those that could use it in turn, which keep their order in the library.
pub fn in_order(mut definitions: Vec<StandardDefinition>) -> Vec<Item> {
    definitions.sort_by_key(|definition| definition.order);
    let places: FxHashMap<GlobalId, usize> =
        definitions.iter().enumerate().map(|(place, it)| (it.global, place)).collect();
    let mut edges = vec![Vec::new(); definitions.len()];
    for (definition, uses) in definitions.iter().zip(&mut edges) {
        visit_globals(&definition.value, &mut |global| uses.extend(places.get(&global)));
    }
    let mut ranks = vec![0; definitions.len()];
    for (rank, component) in components(&edges).into_iter().enumerate() {
        for member in component {
            ranks[member] = rank + 1;
        }
    }
    let mut ranked: Vec<(usize, StandardDefinition)> = ranks.into_iter().zip(definitions).collect();
    ranked.sort_by_key(
        |(rank, it)| if matches!(it.value.kind, ExprKind::Lambda(_)) { 0 } else { *rank },
    );
    ranked.into_iter().map(|(_, it)| Item::Define(it.global, it.value)).collect()
}
