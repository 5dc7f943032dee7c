//! Primitives on characters, strings and symbols.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! text_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (symbol? object): Whether the object is a symbol.
        IsSymbol "symbol?" is_symbol (Any) -> Boolean, Pure;
        // (symbol->string symbol): A new string of the symbol's name.
        SymbolToString "symbol->string" symbol_to_string (Symbol) -> String, Pure;
        // (string->symbol string): The one symbol that has this name.
        StringToSymbol "string->symbol" string_to_symbol (String) -> Symbol, Partial;

        // (char? object): Whether the object is a character.
        IsChar "char?" is_char (Any) -> Boolean, Pure;
        // (char->integer char): The character's Unicode code point.
        CharToInteger "char->integer" char_to_integer (Char) -> Index, Pure;
        // (integer->char code): The character with this Unicode code point. A surrogate is an
        // error.
        IntegerToChar "integer->char" integer_to_char (Any) -> Char, Partial;
        CharEqual "%char=?" char_equal (Char, Char) -> Boolean, Pure;
        CharLess "%char<?" char_less (Char, Char) -> Boolean, Pure;
        CharGreater "%char>?" char_greater (Char, Char) -> Boolean, Pure;
        CharLessOrEqual "%char<=?" char_less_or_equal (Char, Char) -> Boolean, Pure;
        CharGreaterOrEqual "%char>=?" char_greater_or_equal (Char, Char) -> Boolean, Pure;
        // The library handles ASCII itself and calls these for the rest of Unicode.
        IsCharAlphabetic "%char-alphabetic?" is_char_alphabetic (Char) -> Boolean, Pure;
        IsCharNumeric "%char-numeric?" is_char_numeric (Char) -> Boolean, Pure;
        IsCharWhitespace "%char-whitespace?" is_char_whitespace (Char) -> Boolean, Pure;
        IsCharUpperCase "%char-upper-case?" is_char_upper_case (Char) -> Boolean, Pure;
        IsCharLowerCase "%char-lower-case?" is_char_lower_case (Char) -> Boolean, Pure;
        DigitValue "%digit-value" digit_value (Char) -> Any, Pure;
        CharUpcase "%char-upcase" char_upcase (Char) -> Char, Pure;
        CharDowncase "%char-downcase" char_downcase (Char) -> Char, Pure;
        CharFoldcase "%char-foldcase" char_foldcase (Char) -> Char, Pure;
        IsCharTitleCase "%char-title-case?" is_char_title_case (Char) -> Boolean, Pure;
        // The first letter of Unicode's general category, such as #\P for punctuation.
        CharCategory "%char-category" char_category (Char) -> Char, Pure;
        // The whole category, as its place in the standard's order: Lu, Ll, Lt, Lm, Lo, Mn and so
        // on.
        CharCategoryIndex "%char-category-index" char_category_index (Char) -> Index, Pure;

        // (string? object): Whether the object is a string.
        IsString "string?" is_string (Any) -> Boolean, Pure;
        // (string-length string): How many characters the string has.
        StringLength "string-length" string_length (String) -> Index, Pure;
        // (string-ref string index): The character at the index, which counts from 0. It takes
        // constant time.
        StringRef "string-ref" string_ref (String, Any) -> Char, Partial;
        // (string-set! string index char): Stores the character in the string at the index.
        StringSet "string-set!" string_set (String, Any, Char) -> Unspecified, Writes;
        MakeString "%make-string" make_string (Index, Char) -> String, Partial;
        StringOfChars "%string" string_of_chars (..Any) -> String, Partial;
        StringAppend "%string-append" string_append (..Any) -> String, Partial;
        // (who list)
        ConcatenateStrings "%concatenate-strings" concatenate_strings
            (Symbol, Any) -> String, Partial;
        // Trailing pairs of `Any` from here on are the start and end of a part of the sequence.
        // (who string start end): only checks.
        CheckPart "%check-part" check_part (Symbol, Any, Any, Any) -> Unspecified, Partial;
        // (string start end pattern): the index of the first match, or `#f`.
        StringSearch "%string-search" string_search (String, Any, Any, String) -> Any, Partial;
        // (substring string start end): A new string of the characters from `start` up to but
        // excluding `end`.
        Substring "substring" substring (String, Any, Any) -> String, Partial;
        StringCopy "%string-copy" string_copy (String, Any, Any) -> String, Partial;
        // (target at source start end)
        StringCopyInto "%string-copy!" string_copy_into
            (String, Any, String, Any, Any) -> Unspecified, Writes;
        StringFill "%string-fill!" string_fill (String, Char, Any, Any) -> Unspecified, Writes;
        StringToList "%string->list" string_to_list (String, Any, Any) -> Any, Partial;
        // (list->string chars): A new string of the characters in the list.
        ListToString "list->string" list_to_string (Any) -> String, Partial;
        // (who list)
        CharsToString "%chars->string" chars_to_string (Symbol, Any) -> String, Partial;
        ReversedCharsToString "%reversed-chars->string" reversed_chars_to_string
            (Symbol, Any) -> String, Partial;
        StringToVector "%string->vector" string_to_vector (String, Any, Any) -> Vector, Partial;
        VectorToString "%vector->string" vector_to_string (Vector, Any, Any) -> String, Partial;
        StringToUtf8 "%string->utf8" string_to_utf8 (String, Any, Any) -> Bytevector, Partial;
        Utf8ToString "%utf8->string" utf8_to_string (Bytevector, Any, Any) -> String, Partial;

        StringEqual "%string=?" string_equal (String, String) -> Boolean, Pure;
        StringLess "%string<?" string_less (String, String) -> Boolean, Pure;
        StringGreater "%string>?" string_greater (String, String) -> Boolean, Pure;
        StringLessOrEqual "%string<=?" string_less_or_equal (String, String) -> Boolean, Pure;
        StringGreaterOrEqual "%string>=?" string_greater_or_equal (String, String) -> Boolean, Pure;
        // (who a b): -1, 0 or 1 as the folding of `a` is less than, equal to or greater than that
        // of `b`.
        CompareFolded "%compare-folded" compare_folded (Symbol, Any, Any) -> Fixnum, Partial;
        StringUpcase "%string-upcase" string_upcase (String) -> String, Partial;
        StringDowncase "%string-downcase" string_downcase (String) -> String, Partial;
        // (string-foldcase string): The string in the form that Unicode uses to compare text
        // without case. It may be longer.
        StringFoldcase "string-foldcase" string_foldcase (String) -> String, Partial;
        StringNormalizeNfd "%string-normalize-nfd" string_normalize_nfd (String) -> String, Partial;
        StringNormalizeNfkd "%string-normalize-nfkd" string_normalize_nfkd
            (String) -> String, Partial;
        StringNormalizeNfc "%string-normalize-nfc" string_normalize_nfc (String) -> String, Partial;
        StringNormalizeNfkc "%string-normalize-nfkc" string_normalize_nfkc
            (String) -> String, Partial;
    } };
}
