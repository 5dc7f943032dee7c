//! Primitives on pairs, vectors, bytevectors, records and multiple values, and those that signal
//! errors.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! data_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (eq? a b): Whether the two are the very same object. For numbers, use `eqv?` or `=`.
        IsEq "eq?" is_eq (Any, Any) -> Boolean, Pure;
        // (eqv? a b): Whether the two are the same object, or numbers of the same value and
        // exactness.
        IsEqv "eqv?" is_eqv (Any, Any) -> Boolean, Pure;
        // (equal? a b): Whether the two have the same contents, looking inside pairs, vectors,
        // strings and bytevectors. It ends even on circular data.
        IsEqual "equal?" is_equal (Any, Any) -> Boolean, Pure;
        // Each hash is equal for values that the predicate of the same name finds equal.
        EqHash "%eq-hash" eq_hash (Any) -> Index, Pure;
        EqvHash "%eqv-hash" eqv_hash (Any) -> Index, Pure;
        EqualHash "%equal-hash" equal_hash (Any) -> Index, Pure;
        StringHash "%string-hash" string_hash (String) -> Index, Pure;

        // (not object): `#t` if the object is `#f`, and otherwise `#f`.
        Not "not" not (Any) -> Boolean, Pure;
        // (boolean? object): Whether the object is `#t` or `#f`.
        IsBoolean "boolean?" is_boolean (Any) -> Boolean, Pure;
        // (null? object): Whether the object is the empty list.
        IsNull "null?" is_null (Any) -> Boolean, Pure;
        // (procedure? object): Whether the object can be called.
        IsProcedure "procedure?" is_procedure (Any) -> Boolean, Pure;

        // (pair? object): Whether the object is a pair.
        IsPair "pair?" is_pair (Any) -> Boolean, Pure;
        // (cons first rest): A new pair. If `rest` is a list, that is the list with `first` in
        // front.
        Cons "cons" cons (Any, Any) -> Pair, Pure;
        // (car pair): The first part of the pair, which for a list is its first element.
        Car "car" car (Pair) -> Any, Pure;
        // (cdr pair): The second part of the pair, which for a list is all but its first element.
        Cdr "cdr" cdr (Pair) -> Any, Pure;
        // (set-car! pair object): Makes the object the pair's car.
        SetCar "set-car!" set_car (Pair, Any) -> Unspecified, Writes;
        // (set-cdr! pair object): Makes the object the pair's cdr.
        SetCdr "set-cdr!" set_cdr (Pair, Any) -> Unspecified, Writes;
        // (caar pair): The car of the car of the pair.
        Caar "caar" caar (Any) -> Any, Partial;
        // (cadr pair): The car of the cdr of the pair.
        Cadr "cadr" cadr (Any) -> Any, Partial;
        // (cdar pair): The cdr of the car of the pair.
        Cdar "cdar" cdar (Any) -> Any, Partial;
        // (cddr pair): The cdr of the cdr of the pair.
        Cddr "cddr" cddr (Any) -> Any, Partial;
        // (caaar pair): The car of the car of the car of the pair.
        Caaar "caaar" caaar (Any) -> Any, Partial;
        // (caadr pair): The car of the car of the cdr of the pair.
        Caadr "caadr" caadr (Any) -> Any, Partial;
        // (cadar pair): The car of the cdr of the car of the pair.
        Cadar "cadar" cadar (Any) -> Any, Partial;
        // (caddr pair): The car of the cdr of the cdr of the pair.
        Caddr "caddr" caddr (Any) -> Any, Partial;
        // (cdaar pair): The cdr of the car of the car of the pair.
        Cdaar "cdaar" cdaar (Any) -> Any, Partial;
        // (cdadr pair): The cdr of the car of the cdr of the pair.
        Cdadr "cdadr" cdadr (Any) -> Any, Partial;
        // (cddar pair): The cdr of the cdr of the car of the pair.
        Cddar "cddar" cddar (Any) -> Any, Partial;
        // (cdddr pair): The cdr of the cdr of the cdr of the pair.
        Cdddr "cdddr" cdddr (Any) -> Any, Partial;
        // (caaaar pair): The car of the car of the car of the car of the pair.
        Caaaar "caaaar" caaaar (Any) -> Any, Partial;
        // (caaadr pair): The car of the car of the car of the cdr of the pair.
        Caaadr "caaadr" caaadr (Any) -> Any, Partial;
        // (caadar pair): The car of the car of the cdr of the car of the pair.
        Caadar "caadar" caadar (Any) -> Any, Partial;
        // (caaddr pair): The car of the car of the cdr of the cdr of the pair.
        Caaddr "caaddr" caaddr (Any) -> Any, Partial;
        // (cadaar pair): The car of the cdr of the car of the car of the pair.
        Cadaar "cadaar" cadaar (Any) -> Any, Partial;
        // (cadadr pair): The car of the cdr of the car of the cdr of the pair.
        Cadadr "cadadr" cadadr (Any) -> Any, Partial;
        // (caddar pair): The car of the cdr of the cdr of the car of the pair.
        Caddar "caddar" caddar (Any) -> Any, Partial;
        // (cadddr pair): The car of the cdr of the cdr of the cdr of the pair.
        Cadddr "cadddr" cadddr (Any) -> Any, Partial;
        // (cdaaar pair): The cdr of the car of the car of the car of the pair.
        Cdaaar "cdaaar" cdaaar (Any) -> Any, Partial;
        // (cdaadr pair): The cdr of the car of the car of the cdr of the pair.
        Cdaadr "cdaadr" cdaadr (Any) -> Any, Partial;
        // (cdadar pair): The cdr of the car of the cdr of the car of the pair.
        Cdadar "cdadar" cdadar (Any) -> Any, Partial;
        // (cdaddr pair): The cdr of the car of the cdr of the cdr of the pair.
        Cdaddr "cdaddr" cdaddr (Any) -> Any, Partial;
        // (cddaar pair): The cdr of the cdr of the car of the car of the pair.
        Cddaar "cddaar" cddaar (Any) -> Any, Partial;
        // (cddadr pair): The cdr of the cdr of the car of the cdr of the pair.
        Cddadr "cddadr" cddadr (Any) -> Any, Partial;
        // (cdddar pair): The cdr of the cdr of the cdr of the car of the pair.
        Cdddar "cdddar" cdddar (Any) -> Any, Partial;
        // (cddddr pair): The cdr of the cdr of the cdr of the cdr of the pair.
        Cddddr "cddddr" cddddr (Any) -> Any, Partial;
        List "%list" list (..Any) -> Any, Pure;
        // (list? object): Whether the object is a proper list: neither dotted nor circular.
        IsList "list?" is_list (Any) -> Boolean, Pure;
        // (length list): How many elements the list has. It walks the whole list.
        Length "length" length (Any) -> Index, Partial;
        Append "%append" append (Any, Any) -> Any, Partial;
        MakeList "%make-list" make_list (Index, Any) -> Any, Partial;
        // (reverse list): A new list of the same elements, last first.
        Reverse "reverse" reverse (Any) -> Any, Partial;
        // (list-copy list): A list with new pairs and the same elements. What is not a pair comes
        // back as it is.
        ListCopy "list-copy" list_copy (Any) -> Any, Partial;
        // Whether following cdrs goes on for ever.
        IsCircular "%circular?" is_circular (Any) -> Boolean, Pure;

        // (vector? object): Whether the object is a vector.
        IsVector "vector?" is_vector (Any) -> Boolean, Pure;
        Vector "%vector" vector (..Any) -> Vector, Pure;
        MakeVector "%make-vector" make_vector (Index, Any) -> Vector, Partial;
        // (vector-length vector): How many elements the vector has.
        VectorLength "vector-length" vector_length (Vector) -> Index, Pure;
        // (vector-ref vector index): The element at the index, which counts from 0.
        VectorRef "vector-ref" vector_ref (Vector, Any) -> Any, Partial;
        // (vector-set! vector index object): Stores the object in the vector at the index.
        VectorSet "vector-set!" vector_set (Vector, Any, Any) -> Unspecified, Writes;
        // (list->vector list): A new vector of the list's elements.
        ListToVector "list->vector" list_to_vector (Any) -> Vector, Partial;
        // Trailing pairs of `Any` here and for bytevectors are the start and end of a part.
        VectorToList "%vector->list" vector_to_list (Vector, Any, Any) -> Any, Partial;
        VectorCopy "%vector-copy" vector_copy (Vector, Any, Any) -> Vector, Partial;
        // (target at source start end)
        VectorCopyInto "%vector-copy!" vector_copy_into
            (Vector, Any, Vector, Any, Any) -> Unspecified, Writes;
        VectorFill "%vector-fill!" vector_fill (Vector, Any, Any, Any) -> Unspecified, Writes;
        VectorAppend "%vector-append" vector_append (..Any) -> Vector, Partial;
        // (who list)
        ConcatenateVectors "%concatenate-vectors" concatenate_vectors
            (Symbol, Any) -> Vector, Partial;
        // The optimiser puts these in place of their namesakes, for vectors that store floats raw.
        FloatVector "%float-vector" float_vector (..Any) -> Vector, Pure;
        MakeFloatVector "%make-float-vector" make_float_vector (Any, Any) -> Vector, Partial;
        FloatVectorLength "%vector-length" float_vector_length (Vector) -> Index, Pure;
        FloatVectorRef "%vector-ref" float_vector_ref (Vector, Any) -> Any, Partial;
        FloatVectorSet "%vector-set!" float_vector_set (Vector, Any, Any) -> Unspecified, Writes;

        // (bytevector? object): Whether the object is a bytevector.
        IsBytevector "bytevector?" is_bytevector (Any) -> Boolean, Pure;
        // (bytevector-length bytevector): How many bytes the bytevector has.
        BytevectorLength "bytevector-length" bytevector_length (Bytevector) -> Index, Pure;
        // (bytevector-u8-ref bytevector index): The byte at the index, from 0 to 255.
        BytevectorRef "bytevector-u8-ref" bytevector_ref (Bytevector, Any) -> Byte, Partial;
        // (bytevector-u8-set! bytevector index byte): Stores an integer from 0 to 255 at the index.
        BytevectorSet "bytevector-u8-set!" bytevector_set
            (Bytevector, Any, Byte) -> Unspecified, Writes;
        MakeBytevector "%make-bytevector" make_bytevector (Index, Byte) -> Bytevector, Partial;
        // (list of bytes)
        BytevectorOfBytes "%bytevector" bytevector_of_bytes (Any) -> Bytevector, Partial;
        BytevectorCopy "%bytevector-copy" bytevector_copy
            (Bytevector, Any, Any) -> Bytevector, Partial;
        BytevectorCopyInto "%bytevector-copy!" bytevector_copy_into
            (Bytevector, Any, Bytevector, Any, Any) -> Unspecified, Writes;
        // (list of bytevectors)
        BytevectorAppend "%bytevector-append" bytevector_append (Any) -> Bytevector, Partial;

        // (name fields): each field is (mutable name), (immutable name), or a mutable one's name.
        MakeRecordType "%make-record-type" make_record_type (Symbol, Any) -> RecordType, Partial;
        // (name parent uid sealed? opaque? fields)
        MakeRecordTypeDescriptor "%make-record-type-descriptor" make_record_type_descriptor
            (Any, Any, Any, Any, Any, Any ..Any) -> RecordType, Partial;
        // (type field...), with exactly the type's fields.
        MakeRecord "%make-record" make_record (RecordType ..Any) -> Any, Pure;
        // (type fields who): nothing may have changed the list, and `who` is blamed for its length.
        ListToRecord "%list->record" list_to_record (RecordType, Any, Symbol) -> Any, Partial;
        // Here and for fields, a record of a subtype counts too.
        IsRecord "%record?" is_record (Any, RecordType) -> Boolean, Pure;
        // (record type index who): `who` names the accessor in the error for a wrong record.
        RecordRef "%record-ref" record_ref (Any, RecordType, Index, Symbol) -> Any, Partial;
        // (record type index who value)
        RecordSet "%record-set!" record_set
            (Any, RecordType, Index, Symbol, Any) -> Unspecified, Writes;
        // (type position will-store?): the index of a field that the type does not inherit.
        RecordFieldIndex "%record-field-index" record_field_index
            (Any, Any, Boolean) -> Index, Partial;
        // (record-type-descriptor? object): Whether the object is a record type.
        IsRecordType "record-type-descriptor?" is_record_type (Any) -> Boolean, Pure;
        IsSubtype "%subtype?" is_subtype (RecordType, RecordType) -> Boolean, Pure;
        // The type of a record that is not opaque, or else false.
        VisibleRecordType "%visible-record-type" visible_record_type (Any) -> Any, Pure;
        // The number of fields, inherited ones included.
        RecordTypeSize "%record-type-size" record_type_size (RecordType) -> Index, Pure;
        // (record-type-name type): The record type's name, as a symbol.
        RecordTypeName "record-type-name" record_type_name (RecordType) -> Symbol, Pure;
        // (record-type-parent type): The record type that this one extends, or `#f`.
        RecordTypeParent "record-type-parent" record_type_parent (RecordType) -> Any, Pure;
        // (record-type-uid type): The symbol that identifies a nongenerative record type, or else
        // `#f`.
        RecordTypeUid "record-type-uid" record_type_uid (RecordType) -> Any, Pure;
        // (record-type-generative? type): Whether the record type has no uid, so that each run of
        // its definition makes another type.
        IsRecordTypeGenerative "record-type-generative?" is_record_type_generative
            (RecordType) -> Boolean, Pure;
        // (record-type-sealed? type): Whether it is forbidden to extend the record type.
        IsRecordTypeSealed "record-type-sealed?" is_record_type_sealed
            (RecordType) -> Boolean, Pure;
        // (record-type-opaque? type): Whether the type's records are hidden from `record?` and
        // `record-rtd`.
        IsRecordTypeOpaque "record-type-opaque?" is_record_type_opaque
            (RecordType) -> Boolean, Pure;
        // (record-type-field-names type): A vector of the names of the type's own fields, without
        // the inherited ones.
        RecordTypeFieldNames "record-type-field-names" record_type_field_names
            (RecordType) -> Vector, Partial;
        // (record-field-mutable? type index): Whether a field can be changed. The index counts only
        // the type's own fields.
        IsRecordFieldMutable "record-field-mutable?" is_record_field_mutable
            (RecordType, Any) -> Boolean, Partial;

        // One value stands for itself; any other number of them is a `Values` object.
        Values "%values" values (..Any) -> Any, Pure;
        ListToValues "%list->values" list_to_values (Any) -> Any, Partial;

        DynamicState "%dynamic-state" dynamic_state () -> Any, Pure;
        SetDynamicState "%set-dynamic-state!" set_dynamic_state (Any) -> Unspecified, Writes;
        // Does nothing. It tells the compiler that the branch it opens is seldom taken.
        Rarely "%rarely" rarely () -> Unspecified, Pure;
        // Asks for a full collection, which has happened when the call returns.
        Collect "%collect" collect () -> Unspecified, Writes;

        // (who expected value), as in (%wrong-type 'length "a list" x).
        WrongType "%wrong-type" wrong_type (Symbol, String, Any) -> Never, Partial;
        // (who index low high): the index should have been from `low` up to but excluding `high`.
        OutOfRange "%out-of-range" out_of_range (Symbol, Any, Index, Index) -> Never, Partial;
        // (name-or-false expected count), where `expected` is `Arity::describe` as a symbol.
        WrongArgumentCount "%wrong-argument-count" wrong_argument_count
            (Any, Symbol, Index) -> Never, Partial;
        NotAProcedure "%not-a-procedure" not_a_procedure (Any) -> Never, Partial;
        // (name): a variable that nothing defines.
        Unbound "%unbound" unbound (Symbol) -> Never, Partial;
        // (value name): the value, unless it marks a variable whose definition has not yet run.
        CheckAssigned "%check-assigned" check_assigned (Any, Symbol) -> Any, Partial;
        // (message): ends the program with the message, a backtrace and status 70.
        Abort "%abort" abort (String) -> Never, Writes;
    } };
}
