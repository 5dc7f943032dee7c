//! Primitives on ports, files and the process.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! port_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        IsEof "eof-object?" is_eof (Any) -> Boolean, Pure;
        IsPort "port?" is_port (Any) -> Boolean, Pure;
        ReadChar "%read-char" read_char (Port) -> Any, Writes;
        PeekChar "%peek-char" peek_char (Port) -> Any, Writes;
        WriteChar "%write-char" write_char (Char, Port) -> Unspecified, Writes;
    } };
}
