//! Primitives behind `eval`, `load` and syntax objects. The interpreter implements these, not the
//! runtime, so only executables that use one of them carry the front end.

use crate::Primitive;

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! eval_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // The first three start an expansion, which may have transformers called on its way. Each
        // gives a reply: a list of the result, or a vector of a token, a procedure and its
        // arguments.
        // (import-sets): the result is a pair of an environment and a thunk that runs its
        // libraries.
        StartEnvironment "%start-environment" start_environment (Any) -> Any, Writes;
        // (who form environment): the result is a thunk that evaluates the form. `#f` stands for
        // the interaction environment.
        StartEvaluation "%start-evaluation" start_evaluation (Symbol, Any, Any) -> Any, Writes;
        // (identifier key): the result is the keyword's transformer or, given a key, its property.
        StartLookup "%start-lookup" start_lookup (Any, Any) -> Any, Writes;
        // (token value): goes on with the value of the call that was asked for.
        ResumeExpansion "%resume-expansion" resume_expansion (Index, Any) -> Any, Writes;
        // (token): gives up an expansion, unless it has finished.
        AbandonExpansion "%abandon-expansion" abandon_expansion (Index) -> Unspecified, Writes;
        // (path environment): the file's forms, as a list of syntax objects.
        ReadForms "%read-forms" read_forms (String, Any) -> Any, Writes;
        // (literal): the same for the forms that a program has left for run time.
        SourceForms "%source-forms" source_forms (Any) -> Any, Writes;

        // (pattern form): a vector of what the variables matched, or `#f`.
        MatchPattern "%match-pattern" match_pattern (Any, Any) -> Any, Writes;
        NoPatternMatches "%no-pattern-matches" no_pattern_matches (Any) -> Never, Writes;
        // (template value...), with a value for each occurrence of a pattern variable.
        FillTemplate "%fill-template" fill_template (Any ..Any) -> Any, Writes;
        SyntaxToList "%syntax->list" syntax_to_list (Any) -> Any, Writes;
        // (syntax->datum syntax): The plain datum in a syntax object, with symbols in place of its
        // identifiers.
        SyntaxToDatum "syntax->datum" syntax_to_datum (Any) -> Any, Writes;
        // (datum->syntax identifier datum): Syntax for the datum, whose names mean what they would
        // if written beside the identifier. A macro can capture names this way.
        DatumToSyntax "datum->syntax" datum_to_syntax (Any, Any) -> Any, Writes;
        // (identifier? object): Whether the object is a syntax object for a name.
        IsIdentifier "identifier?" is_identifier (Any) -> Boolean, Writes;
        // (bound-identifier=? a b): Whether binding one of the identifiers would capture the other.
        AreBoundAlike "bound-identifier=?" are_bound_alike (Any, Any) -> Boolean, Writes;
        // (free-identifier=? a b): Whether the two identifiers mean the same binding, or are
        // unbound and spelt alike.
        AreFreeAlike "free-identifier=?" are_free_alike (Any, Any) -> Boolean, Writes;
        // (syntax): the list (file start end), counted in characters, or `#f` if it has no place.
        SyntaxSource "%syntax-source" syntax_source (Any) -> Any, Writes;
        // The search path for libraries.
        LibraryFolders "%library-folders" library_folders () -> Any, Writes;
        // (message form subform): says where the error that is about to be raised is.
        NoteViolation "%note-violation" note_violation (String, Any, Any) -> Unspecified, Writes;
        // (form style): a macro's use as plain data. The style, `explicit`, `implicit` or
        // `unhygienic`, decides what the symbols in the transformer's output mean.
        ExposeForm "%expose-form" expose_form (Any, Symbol) -> Any, Writes;
        // (symbol at-use?): a symbol that means what this one does where the macro is defined, or
        // used.
        RenameSymbol "%rename" rename_symbol (Any, Boolean) -> Any, Writes;

        // The rest are for whole programs alone.
        // (number): a constant of `syntax-case` code.
        SyntaxLiteral "%syntax-literal" syntax_literal (Index) -> Any, Writes;
        // (number): says how far the program has got among the definitions of its macros.
        ReachMoment "%reach-moment" reach_moment (Index) -> Unspecified, Writes;
        // (snapshot raise-fault capture resume): the build's expander, the number of a global, and
        // `%capture` and `%resume` as procedures.
        AttachEvaluator "%attach-evaluator" attach_evaluator
            (Bytevector, Index, Procedure, Procedure) -> Unspecified, Writes;
        // (number name declared?): the vector whose first element evaluated code sees as that
        // global.
        GlobalCell "%global-cell" global_cell (Index, Symbol, Boolean) -> Vector, Writes;
        // (continuation procedure argument): runs interpreted code until it needs its caller.
        Step "%step" step (Any, Any, Any) -> Vector, Writes;
    } };
}

macro_rules! define_needs_evaluator {
    ($(
        $variant:ident $name:literal $function:ident $parameters:tt -> $result:ident, $effect:ident;
    )*) => {
        impl Primitive {
            /// Whether the interpreter is what implements this primitive.
            pub fn needs_evaluator(self) -> bool {
                matches!(self, $(Primitive::$variant)|*)
            }
        }
    };
}

eval_primitives!(define_needs_evaluator);
