//! The syntax that the expander implements itself.

/// Declares each form with its name and the shape that messages show.
/// `brolga doc` prints the comment above a public form, with that shape unless it gives others.
macro_rules! special_forms {
    ($($variant:ident $name:literal $shape:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Special {
            $($variant),*
        }

        impl Special {
            pub const ALL: &[Special] = &[$(Special::$variant),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// How the form is written, or where the keyword belongs.
            pub fn shape(self) -> &'static str {
                [$($shape),*][self as usize]
            }
        }
    };
}

special_forms! {
    // The datum itself, unevaluated. `'datum` is short for this.
    Quote "quote" "(quote datum)"
    // Like `quote`, but fills in each `,expression` and splices in each `,@expression`. A backquote
    // is short for this.
    Quasiquote "quasiquote" "(quasiquote template)"
    // (lambda (parameter ...) body ...) (lambda (parameter ... . rest) body ...) (lambda arguments
    // body ...): Makes a procedure. `rest` gets a list of the further arguments, and `arguments` a
    // list of them all.
    Lambda "lambda" "(lambda (parameter ...) body ...)"
    // Makes a procedure that runs the first clause whose parameters fit the number of arguments.
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)"
    // (if test consequent [alternative]): Evaluates the consequent unless the test gives `#f`, and
    // the alternative if it does.
    If "if" "(if test consequent) or (if test consequent alternative)"
    // Gives a variable a new value.
    Set "set!" "(set! variable expression)"
    // Evaluates the forms in order, and gives the last one's value. Definitions among them belong
    // to the body around it.
    Begin "begin" "(begin expression ...)"
    // (let ((variable value) ...) body ...) (let name ((variable value) ...) body ...): Evaluates
    // all the values, and then the body with the variables bound to them. With a name, calling that
    // runs the body again with new values, which makes a loop.
    Let "let" "(let ((variable value) ...) body ...)"
    // Like `let`, but each value sees the variables before it.
    LetStar "let*" "(let* ((variable value) ...) body ...)"
    // Like `let`, but the values see all the variables, so procedures can call each other.
    Letrec "letrec" "(letrec ((variable value) ...) body ...)"
    // Like `letrec`, but in order, so a value may use the variables before it at once.
    LetrecStar "letrec*" "(letrec* ((variable value) ...) body ...)"
    // Like `let`, but each expression gives several values, which are bound as a `lambda`'s
    // parameters are.
    LetValues "let-values" "(let-values (((variable ...) values) ...) body ...)"
    // Like `let-values`, but each expression sees the variables before it.
    LetStarValues "let*-values" "(let*-values (((variable ...) values) ...) body ...)"
    // Binds macros for a body of its own.
    LetSyntax "let-syntax" "(let-syntax ((keyword transformer) ...) body ...)"
    // Binds macros that may use each other, for a body of its own.
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((keyword transformer) ...) body ...)"
    // Binds macros for some forms, whose definitions belong to the body around it.
    SplicingLetSyntax "splicing-let-syntax" "(let-syntax ((keyword transformer) ...) form ...)"
    // Binds macros that may use each other, for some forms whose definitions belong to the body
    // around it.
    SplicingLetrecSyntax "splicing-letrec-syntax"
        "(letrec-syntax ((keyword transformer) ...) form ...)"
    // Gives existing keywords other transformers while the body is expanded, even where other
    // macros put them.
    SyntaxParameterize "syntax-parameterize"
        "(syntax-parameterize ((keyword transformer) ...) body ...)"
    // (syntax-case expression (literal ...) (pattern [fender] result) ...): Takes a syntax object
    // apart. It evaluates the result of the first clause whose pattern matches and whose fender is
    // true.
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern fender result) ...)"
    // Builds a syntax object from a template, filling in pattern variables. `#'template` is short
    // for this.
    Syntax "syntax" "(syntax template)"
    // Like `syntax`, but also fills in each `#,expression` and splices in each `#,@expression`. A
    // `#` and a backquote are short for this.
    Quasisyntax "quasisyntax" "(quasisyntax template)"
    // (do ((variable start [step]) ...) (test result ...) command ...): A loop. Until the test is
    // true, it runs the commands and rebinds each variable to its step. Then it gives the last
    // result.
    Do "do" "(do ((variable start step) ...) (test result ...) command ...)"
    // (cond (test expression ...) ... [(else expression ...)]): Runs the first clause whose test is
    // true. A clause `(test => receiver)` calls the receiver with the test's value.
    Cond "cond" "(cond (test expression ...) ... (else expression ...))"
    // (case key ((datum ...) expression ...) ... [(else expression ...)]): Runs the first clause
    // with a datum that is `eqv?` to the key. With `=> receiver` as its expressions, a clause
    // passes the key on.
    Case "case" "(case key ((datum ...) expression ...) ... (else expression ...))"
    // Evaluates the tests in order until one gives `#f`. It gives the last value that it got, or
    // `#t` if there are no tests.
    And "and" "(and test ...)"
    // Evaluates the tests in order, and gives the first value that is not `#f`, or else `#f`.
    Or "or" "(or test ...)"
    // Evaluates the expressions in order if the test is true.
    When "when" "(when test expression ...)"
    // Evaluates the expressions in order if the test gives `#f`.
    Unless "unless" "(unless test expression ...)"
    // Keeps only the forms of the first clause whose requirement holds when compiling: a feature,
    // `(library name)`, or a combination with `and`, `or` and `not`.
    CondExpand "cond-expand" "(cond-expand (requirement form ...) ... (else form ...))"
    // Stands for the forms in the files, which are read when the program is compiled.
    Include "include" "(include \"file\" ...)"
    // Like `include`, but folds the names in the files to lower case.
    IncludeCi "include-ci" "(include-ci \"file\" ...)"
    // Reports an error when it is expanded. A macro uses it to refuse a form.
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)"
    Features "%features" "(%features)"
    // Makes a variable, or a procedure with these parameters, at a top level or in a body.
    Define "define" "(define variable value) or (define (name parameter ...) body ...)"
    // Defines a variable for each of an expression's values. They are bound as a `lambda`'s
    // parameters are.
    DefineValues "define-values" "(define-values (variable ...) values)"
    // (define-syntax keyword transformer): Defines a macro. The transformer is a `syntax-rules`
    // form, or a procedure from syntax to syntax.
    DefineSyntax "define-syntax" "(define-syntax keyword (syntax-rules ...))"
    // (define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...):
    // Defines a new type with named fields, and the procedures that make, recognise, read and
    // change its records.
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)"
    DefineR6rsRecordType "%define-record-type"
        "(define-record-type name (fields field ...) clause ...)"
    // The record type that the name was defined as, for the procedures that inspect or extend
    // types.
    RecordTypeDescriptor "record-type-descriptor" "(record-type-descriptor record-name)"
    // The descriptor of the named record type's constructor, for `record-constructor` or a subtype.
    RecordConstructorDescriptor "record-constructor-descriptor"
        "(record-constructor-descriptor record-name)"
    RecordTypeSummary "%record-type-summary" "(parent record-name)"
    // (fields field ...): The clause of R6RS's `define-record-type` that lists the fields. Each is
    // a name, or a form with `mutable` or `immutable`.
    Fields "%fields" "(define-record-type name (fields field ...))"
    // (mutable name) (mutable name accessor mutator): In a `fields` clause, a field that can be
    // changed. Its procedures are `type-name` and `type-name-set!` unless they are named.
    Mutable "%mutable" "(fields (mutable name)) or (fields (mutable name accessor mutator))"
    // (immutable name [accessor]): In a `fields` clause, a field that cannot be changed. Its
    // accessor is `type-name` unless it is named.
    Immutable "%immutable" "(fields (immutable name)) or (fields (immutable name accessor))"
    // (parent record-name): The clause of R6RS's `define-record-type` that names a type to extend.
    Parent "%parent" "(define-record-type name (parent record-name))"
    // (parent-rtd type constructor-descriptor): Like a `parent` clause, but with expressions for
    // the type and for its constructor's descriptor.
    ParentRtd "%parent-rtd" "(define-record-type name (parent-rtd type constructor-descriptor))"
    // (protocol procedure): The clause of R6RS's `define-record-type` that customises the
    // constructor. The procedure gets the plain constructor, or in a subtype the parent's, and
    // returns the one to use.
    Protocol "%protocol" "(define-record-type name (protocol (lambda (new) constructor)))"
    // (sealed flag): With `#t`, this clause of R6RS's `define-record-type` forbids subtypes.
    Sealed "%sealed" "(define-record-type name (sealed #t))"
    // (opaque flag): With `#t`, this clause of R6RS's `define-record-type` hides the records from
    // inspection.
    Opaque "%opaque" "(define-record-type name (opaque #t))"
    // (nongenerative [uid]): The clause of R6RS's `define-record-type` that has every run of the
    // definition give the same type.
    Nongenerative "%nongenerative"
        "(define-record-type name (nongenerative uid)), where the uid may be left out"
    DefineIntegrated "define-integrated" "(define-integrated name primitive procedure)"
    // Attaches a value to a name's binding during expansion, under the binding of `key`.
    // Transformers can look it up.
    DefineProperty "define-property" "(define-property name key value)"
    // Makes a second name for the binding of a variable or keyword.
    Alias "alias" "(alias new-name name)"
    // (meta . definition): Makes a definition for transformers to use, as in `(meta define (f x)
    // ...)`. The running program does not have it.
    Meta "meta" "(meta define name value)"
    // Hides all but the exported definitions among the forms. A module with a name shows those only
    // where it is imported.
    Module "module" "(module (export ...) form ...) or (module name (export ...) form ...)"
    // Brings in the names of libraries or modules. `only`, `except`, `prefix` and `rename` select
    // and change them.
    Import "import" "(import library ...)"
    // (syntax-rules [ellipsis] (literal ...) (pattern template) ...): A hygienic macro's
    // transformer, which rewrites a use by the template of the first pattern that matches. A
    // literal in a pattern matches only itself.
    SyntaxRules "syntax-rules"
        "(define-syntax keyword (syntax-rules (literal ...) (pattern template) ...))"
    // Starts the clause of a `cond`, `case`, `guard` or `cond-expand` that applies if no other
    // does.
    Else "else" "(cond ... (else expression ...))"
    // In a clause of `cond`, `case` or `guard`, passes the value of the test or the key to the
    // procedure after it.
    Arrow "=>" "(cond (test => receiver) ...)"
    // (unquote expression): Inside `quasiquote`, stands for the expression's value. `,expression`
    // is short for this.
    Unquote "unquote" "`(datum ,expression)"
    // (unquote-splicing expression): Inside `quasiquote`, stands for the elements of a list.
    // `,@expression` is short for this.
    UnquoteSplicing "unquote-splicing" "`(datum ,@expression)"
    // (unsyntax expression): Inside `quasisyntax`, stands for the expression's value.
    // `#,expression` is short for this.
    Unsyntax "unsyntax" "#`(template #,expression)"
    // (unsyntax-splicing expression): Inside `quasisyntax`, stands for the elements of a list.
    // `#,@expression` is short for this.
    UnsyntaxSplicing "unsyntax-splicing" "#`(template #,@expression)"
    // In a macro's pattern or template, repeats what is before it any number of times.
    Ellipsis "..." "(syntax-rules () ((_ pattern ...) (template ...)))"
    // In a pattern, matches anything and binds nothing.
    Underscore "_" "(syntax-rules () ((_ pattern) template))"
}

impl Special {
    /// The keyword as programs spell it.
    pub fn keyword(self) -> &'static str {
        self.name().trim_start_matches("splicing-").trim_start_matches('%')
    }

    /// Whether it has a meaning only inside some other form.
    pub fn is_auxiliary(self) -> bool {
        use Special::*;
        matches!(self, Else | Arrow | Unquote | UnquoteSplicing | Unsyntax | UnsyntaxSplicing)
            || matches!(self, Ellipsis | Underscore | Fields | Mutable | Immutable | Parent)
            || matches!(self, ParentRtd | Protocol | Sealed | Opaque | Nongenerative)
    }

    /// Whether it can stand only in a body or at a top level.
    pub fn is_definition(self) -> bool {
        use Special::*;
        matches!(self, Define | DefineValues | DefineSyntax | DefineRecordType | DefineIntegrated)
            || matches!(
                self,
                DefineProperty | Alias | Meta | Module | Import | DefineR6rsRecordType
            )
    }
}
