//! Primitives that transfer control. Each is a tail call when in tail position.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! control_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (procedure list): calls the procedure with the list's elements.
        Apply "%apply" apply (Any, Any) -> Any, Control;
        // (procedure value): calls it with the members of a `Values` object, or else with the
        // value.
        ApplyValues "%apply-values" apply_values (Any, Any) -> Any, Control;
        // (receiver): calls it with the current continuation, as an object for `%resume` alone.
        Capture "%capture" capture (Any) -> Any, Control;
        // (continuation value): returns the value to a continuation. The dynamic state is not
        // touched.
        Resume "%resume" resume (Any, Any) -> Never, Control;
    } };
}
