//! Primitives behind `eval` and `load`. The interpreter implements these, not the runtime, so only
//! executables that use one of them carry the front end.

use crate::Primitive;

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! eval_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (import-sets): a pair of an environment's number and a thunk that runs its libraries.
        Environment "%environment" environment (Any) -> Pair, Writes;
        // (datum environment): a thunk that evaluates the datum. The environment is such a pair,
        // or `#f` for the interaction environment.
        Prepare "%prepare" prepare (Any, Any) -> Procedure, Writes;
        // (path): a list of numbers, one for each of the file's forms.
        ReadForms "%read-forms" read_forms (String) -> Any, Writes;
        // (number environment): like `%prepare`, for one of those forms.
        PrepareForm "%prepare-form" prepare_form (Index, Any) -> Procedure, Writes;

        // The rest are for executables alone.
        // (sources capture resume): what the build read, and `%capture` and `%resume` as procedures.
        AttachEvaluator "%attach-evaluator" attach_evaluator (Vector, Procedure, Procedure) -> Unspecified, Writes;
        // (number name declared?): the vector whose first element evaluated code sees as that global.
        GlobalCell "%global-cell" global_cell (Index, Symbol, Boolean) -> Vector, Writes;
        // (continuation procedure argument): runs interpreted code until it needs its caller.
        Step "%step" step (Any, Any, Any) -> Vector, Writes;
    } };
}

macro_rules! define_needs_evaluator {
    ($($variant:ident $name:literal $function:ident $parameters:tt -> $result:ident, $effect:ident;)*) => {
        impl Primitive {
            /// Whether the interpreter is what implements this primitive.
            pub fn needs_evaluator(self) -> bool {
                matches!(self, $(Primitive::$variant)|*)
            }
        }
    };
}

eval_primitives!(define_needs_evaluator);
