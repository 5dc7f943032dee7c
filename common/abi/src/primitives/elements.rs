//! Primitives on numeric vectors, and on the numbers packed into bytevectors. An `element` and a
//! `placement` are the codes of [`crate::element`], and errors blame the procedure that they name.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! element_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (object element)
        IsNumericVector "%numeric-vector?" is_numeric_vector (Any, Index) -> Boolean, Pure;
        // (object element): whether such a vector can take the object.
        IsElement "%element?" is_element (Any, Index) -> Boolean, Pure;
        // (who object element): the errors for an object that fails one of those tests.
        WrongNumericVector "%wrong-numeric-vector" wrong_numeric_vector
            (Symbol, Any, Index) -> Never, Partial;
        WrongElement "%wrong-element" wrong_element (Symbol, Any, Index) -> Never, Partial;
        // (length fill element)
        MakeNumericVector "%make-numeric-vector" make_numeric_vector
            (Any, Any, Index) -> Any, Partial;
        // (vector element)
        NumericLength "%numeric-length" numeric_length (Any, Index) -> Index, Partial;
        // (vector index element)
        NumericRef "%numeric-ref" numeric_ref (Any, Any, Index) -> Number, Partial;
        // (vector index value element)
        NumericSet "%numeric-set!" numeric_set (Any, Any, Any, Index) -> Unspecified, Writes;
        // (vector value start end)
        NumericFill "%numeric-fill!" numeric_fill (Any, Any, Any, Any) -> Unspecified, Writes;
        // (target at source start end)
        NumericCopyInto "%numeric-copy!" numeric_copy_into
            (Any, Any, Any, Any, Any) -> Unspecified, Writes;
        // (bytevector index element placement)
        PackedRef "%packed-ref" packed_ref (Any, Any, Index, Index) -> Number, Partial;
        // (bytevector index value element placement)
        PackedSet "%packed-set!" packed_set (Any, Any, Any, Index, Index) -> Unspecified, Writes;
    } };
}
