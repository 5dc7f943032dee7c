//! Primitives that call C and reach its memory. They alone trust their operands, which
//! `(brolga ffi)` has checked as far as anyone can.
//!
//! A *word* is an exact integer, taken modulo 2^64, or a bytevector, which stands for the address
//! of its contents. A *frame* is a bytevector that starts with [`crate::foreign::Registers`].

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! foreign_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (load-shared-object path): Loads a C library, so that its functions can be found by name.
        // A path with no slash is looked for in the system's usual places.
        LoadSharedObject "load-shared-object" load_shared_object (Any) -> Unspecified, Writes;
        // (foreign-entry? name): Tells whether a library that is loaded or linked defines the name.
        IsForeignEntry "foreign-entry?" is_foreign_entry (String) -> Boolean, Writes;
        // (foreign-entry name): The address of the C function or variable of that name.
        ForeignEntry "foreign-entry" foreign_entry (String) -> Index, Writes;
        // (foreign-address-name address): The name under which the address was found, or `#f`.
        ForeignAddressName "foreign-address-name" foreign_address_name
            (ExactInteger) -> Any, Writes;
        // (entry who): the address of a function, given its name or its address. This must precede
        // any call of it.
        ForeignFunction "%foreign-function" foreign_function (Any, Symbol) -> Index, Writes;

        // (address signature operand...): a call whose operands and result all fit registers.
        ForeignCall "%foreign-call" foreign_call (Any, Any ..Any) -> Number, Writes;
        // (address frame): any call. The stack's arguments follow the frame's registers, in which
        // the results are left.
        ForeignCallWithFrame "%foreign-call-with-frame" foreign_call_with_frame
            (Index, Bytevector) -> Unspecified, Writes;
        // Must follow each call at once. If true, C has called back or crashed, so the results mean
        // nothing and the next primitive must follow at once.
        IsForeignCallUnfinished "%foreign-call-unfinished?" is_foreign_call_unfinished
            () -> Boolean, Writes;
        // (who): a frame that owns the call, and holds the arguments of its callback.
        SuspendForeignCall "%suspend-foreign-call" suspend_foreign_call
            (Symbol) -> Bytevector, Writes;
        // (who frame): returns the frame's registers from the callback. The frame then holds the
        // arguments of another, or, if the answer is false, the results of the call.
        ResumeForeignCall "%resume-foreign-call" resume_foreign_call
            (Symbol, Bytevector) -> Boolean, Writes;
        // (number): the address at which C can call the callback of that number.
        CallbackEntry "%callback-entry" callback_entry (Index) -> Index, Writes;
        ForeignErrno "%foreign-errno" foreign_errno () -> Fixnum, Writes;
        SetForeignErrno "%set-foreign-errno!" set_foreign_errno (Fixnum) -> Unspecified, Writes;

        ForeignAlloc "%foreign-alloc" foreign_alloc (Index) -> Index, Writes;
        ForeignFree "%foreign-free" foreign_free (ExactInteger) -> Unspecified, Writes;
        // (word offset element)
        ForeignRef "%foreign-ref" foreign_ref (Any, Fixnum, Index) -> Number, Writes;
        // (word offset value element): an integer element takes the low bits of a word.
        ForeignSet "%foreign-set!" foreign_set (Any, Fixnum, Any, Index) -> Unspecified, Writes;
        // (target offset source offset count)
        ForeignCopy "%foreign-copy!" foreign_copy
            (Any, Fixnum, Any, Fixnum, Index) -> Unspecified, Writes;
        // (word expected new): atomically replaces the 64 bits there, if they are as expected.
        ForeignExchange "%foreign-exchange!" foreign_exchange (Any, Any, Any) -> Boolean, Writes;
        // (word unit): the bytes there, up to the first unit of so many that are all zero.
        ForeignBytes "%foreign-bytes" foreign_bytes (Any, Index) -> Bytevector, Writes;
        // The same for UTF-8, decoded.
        ForeignString "%foreign-string" foreign_string (Any) -> String, Writes;
        // UTF-8, and then a zero.
        StringToC "%string->c" string_to_c (String) -> Bytevector, Partial;
        BytevectorAddress "%bytevector-address" bytevector_address (Bytevector) -> Index, Writes;
        // Between an object and the integer that has its bits.
        ObjectToBits "%object->bits" object_to_bits (Any) -> ExactInteger, Writes;
        BitsToObject "%bits->object" bits_to_object (ExactInteger) -> Any, Writes;
    } };
}
