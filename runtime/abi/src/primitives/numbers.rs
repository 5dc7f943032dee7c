//! Numeric primitives.

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! number_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        IsNumber "number?" is_number (Any) -> Boolean, Pure;
        IsReal "real?" is_real (Any) -> Boolean, Pure;
        IsInteger "integer?" is_integer (Any) -> Boolean, Pure;
        IsExactInteger "exact-integer?" is_exact_integer (Any) -> Boolean, Pure;
        IsFixnum "%fixnum?" is_fixnum (Any) -> Boolean, Pure;
        IsFlonum "%flonum?" is_flonum (Any) -> Boolean, Pure;
        IsExact "exact?" is_exact (Number) -> Boolean, Pure;
        IsInexact "inexact?" is_inexact (Number) -> Boolean, Pure;

        // An exact operand beside a flonum is converted first, even an exact zero: (* 0 1.5) is 0.0.
        Add "%+" add (Number, Number) -> Number, Pure;
        Subtract "%-" subtract (Number, Number) -> Number, Pure;
        Multiply "%*" multiply (Number, Number) -> Number, Pure;
        // Fails exactly when the divisor is an exact zero.
        Divide "%/" divide (Number, Number) -> Number, Partial;
        Negate "%negate" negate (Number) -> Number, Pure;
        Abs "abs" abs (Real) -> Real, Pure;
        Quotient "quotient" quotient (Integer, Integer) -> Integer, Partial;
        Remainder "remainder" remainder (Integer, Integer) -> Integer, Partial;
        Modulo "modulo" modulo (Integer, Integer) -> Integer, Partial;

        // Mixed comparisons are exact: they do not round the exact operand.
        NumberEqual "%=" number_equal (Number, Number) -> Boolean, Pure;
        Less "%<" less (Real, Real) -> Boolean, Pure;
        Greater "%>" greater (Real, Real) -> Boolean, Pure;
        LessOrEqual "%<=" less_or_equal (Real, Real) -> Boolean, Pure;
        GreaterOrEqual "%>=" greater_or_equal (Real, Real) -> Boolean, Pure;
        IsZero "zero?" is_zero (Number) -> Boolean, Pure;
        IsPositive "positive?" is_positive (Real) -> Boolean, Pure;
        IsNegative "negative?" is_negative (Real) -> Boolean, Pure;
        IsEven "even?" is_even (Integer) -> Boolean, Pure;
        IsOdd "odd?" is_odd (Integer) -> Boolean, Pure;

        Exact "exact" exact (Number) -> Number, Partial;
        Inexact "inexact" inexact (Number) -> Number, Pure;
        Floor "floor" floor (Real) -> Real, Pure;
        Ceiling "ceiling" ceiling (Real) -> Real, Pure;
        Truncate "truncate" truncate (Real) -> Real, Pure;
        Round "round" round (Real) -> Real, Pure;

        // On a flonum these give what the C library gives, where that is real.
        Sqrt "sqrt" sqrt (Number) -> Number, Pure;
        Sin "sin" sin (Number) -> Number, Pure;
        Cos "cos" cos (Number) -> Number, Pure;
        Exp "exp" exp (Number) -> Number, Pure;
        Atan "%atan" atan (Number) -> Number, Partial;

        BitwiseAnd "%bitwise-and" bitwise_and (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        BitwiseIor "%bitwise-ior" bitwise_ior (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        BitwiseXor "%bitwise-xor" bitwise_xor (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        BitwiseNot "bitwise-not" bitwise_not (ExactInteger) -> ExactInteger, Pure;
        ArithmeticShift "arithmetic-shift" arithmetic_shift (ExactInteger, ExactInteger) -> ExactInteger, Partial;
        BitCount "bit-count" bit_count (ExactInteger) -> Index, Pure;
    } };
}
