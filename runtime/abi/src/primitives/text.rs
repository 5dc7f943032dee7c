//! Primitives on characters, strings and symbols.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! text_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        IsSymbol "symbol?" is_symbol (Any) -> Boolean, Pure;

        IsChar "char?" is_char (Any) -> Boolean, Pure;
        CharToInteger "char->integer" char_to_integer (Char) -> Index, Pure;
        IntegerToChar "integer->char" integer_to_char (Any) -> Char, Partial;
        CharEqual "%char=?" char_equal (Char, Char) -> Boolean, Pure;
        CharLess "%char<?" char_less (Char, Char) -> Boolean, Pure;
        CharGreater "%char>?" char_greater (Char, Char) -> Boolean, Pure;
        CharLessOrEqual "%char<=?" char_less_or_equal (Char, Char) -> Boolean, Pure;
        CharGreaterOrEqual "%char>=?" char_greater_or_equal (Char, Char) -> Boolean, Pure;

        IsString "string?" is_string (Any) -> Boolean, Pure;
        StringLength "string-length" string_length (String) -> Index, Pure;
        StringRef "string-ref" string_ref (String, Any) -> Char, Partial;
        StringSet "string-set!" string_set (String, Any, Char) -> Unspecified, Writes;
    } };
}
