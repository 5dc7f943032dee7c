//! Primitives on objects that the collector treats specially.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! weak_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // A new symbol with this name, which is `eq?` to no other.
        MakeUninternedSymbol "%make-uninterned-symbol" make_uninterned_symbol
            (String) -> Symbol, Pure;
        // (uninterned-symbol? object): Whether the object is a symbol that `gensym` made, which no
        // name can stand for.
        IsUninternedSymbol "%uninterned-symbol?" is_uninterned_symbol (Any) -> Boolean, Pure;

        WeakCons "%weak-cons" weak_cons (Any, Any) -> Pair, Pure;
        IsWeakPair "%weak-pair?" is_weak_pair (Any) -> Boolean, Pure;
        EphemeronCons "%ephemeron-cons" ephemeron_cons (Any, Any) -> Pair, Pure;
        IsEphemeronPair "%ephemeron-pair?" is_ephemeron_pair (Any) -> Boolean, Pure;
        // What takes the place of a weakly held object once it has died.
        BrokenObject "%broken-object" broken_object () -> Any, Pure;
        // Does nothing, but its argument is alive until then.
        ReferenceBarrier "%reference-barrier" reference_barrier (Any) -> Unspecified, Writes;

        // (vector slots-per-entry weak-keys? weak-values? tombstone): each entry starts with a key
        // and a value. When one that is weak dies, the collector replaces both with the tombstone.
        WeakenEntries "%weaken-entries!" weaken_entries
            (Vector, Index, Boolean, Boolean, Any) -> Unspecified, Writes;
        // (key value): follows the making of an entry in such a vector, and keeps both alive till
        // then.
        NoteWeakEntry "%note-weak-entry!" note_weak_entry (Any, Any) -> Unspecified, Writes;
        // (vector): how many of its entries the collector has cleared.
        LostEntries "%lost-entries" lost_entries (Vector) -> Index, Pure;

        // (queue object representative): the queue starts as a new pair of two empty lists. The
        // representative joins it once the object is unreachable.
        Guard "%guard!" guard (Pair, Any, Any) -> Unspecified, Writes;
        // (queue): removes the first representative, or gives `#f`.
        TakeGuarded "%take-guarded!" take_guarded (Pair) -> Any, Writes;
    } };
}
