//! Numeric primitives.

use super::Primitive;

impl Primitive {
    /// A program that calls none of these can lengthen an integer only a word at a time, so
    /// schoolbook methods do not make it slower by more than a constant factor.
    pub const MAKE_HUGE_NUMBERS: &[Primitive] = {
        use Primitive::*;
        &[Multiply, Divide, Lcm, Expt, ArithmeticShift, BitField, StringToNumber, Read]
    };
}

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! number_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // (number? object): Whether the object is a number of any kind.
        IsNumber "number?" is_number (Any) -> Boolean, Pure;
        // (real? object): Whether the object is a number whose imaginary part is an exact zero.
        IsReal "real?" is_real (Any) -> Boolean, Pure;
        // (rational? object): Whether the object is a real number other than an infinity or a NaN.
        IsRational "rational?" is_rational (Any) -> Boolean, Pure;
        // (integer? object): Whether the object is a whole number, exact or not: `2.0` is one.
        IsInteger "integer?" is_integer (Any) -> Boolean, Pure;
        // (exact-integer? object): Whether the object is a whole number and exact.
        IsExactInteger "exact-integer?" is_exact_integer (Any) -> Boolean, Pure;
        IsFixnum "%fixnum?" is_fixnum (Any) -> Boolean, Pure;
        IsFlonum "%flonum?" is_flonum (Any) -> Boolean, Pure;
        // (exact? number): Whether the number is made of exact integers and ratios.
        IsExact "exact?" is_exact (Number) -> Boolean, Pure;
        // (inexact? number): Whether the number is made of floating-point numbers.
        IsInexact "inexact?" is_inexact (Number) -> Boolean, Pure;
        // (finite? number): Whether no part of the number is an infinity or a NaN.
        IsFinite "finite?" is_finite (Number) -> Boolean, Pure;
        // (infinite? number): Whether either part of the number is an infinity.
        IsInfinite "infinite?" is_infinite (Number) -> Boolean, Pure;
        // (nan? number): Whether either part of the number is a NaN.
        IsNan "nan?" is_nan (Number) -> Boolean, Pure;

        // An exact operand beside a flonum is converted first, even an exact zero: (* 0 1.5) is
        // 0.0.
        Add "%+" add (Number, Number) -> Number, Pure;
        Subtract "%-" subtract (Number, Number) -> Number, Pure;
        Multiply "%*" multiply (Number, Number) -> Number, Pure;
        // Fails exactly when the divisor is an exact zero.
        Divide "%/" divide (Number, Number) -> Number, Partial;
        Negate "%negate" negate (Number) -> Number, Pure;
        // (abs x): The real number without its sign.
        Abs "abs" abs (Real) -> Real, Pure;
        // (quotient dividend divisor): Divides two integers, and rounds towards zero.
        Quotient "quotient" quotient (Integer, Integer) -> Integer, Partial;
        // (remainder dividend divisor): What `quotient` leaves over. It has the sign of the
        // dividend.
        Remainder "remainder" remainder (Integer, Integer) -> Integer, Partial;
        // (modulo dividend divisor): What is left over when the quotient is rounded down. It has
        // the sign of the divisor.
        Modulo "modulo" modulo (Integer, Integer) -> Integer, Partial;
        // Inexact if either operand is, and NaN if either is. Of two equal numbers, the first.
        Maximum "%max" maximum (Real, Real) -> Real, Pure;
        Minimum "%min" minimum (Real, Real) -> Real, Pure;
        // The slow paths of the procedures with these names. A pair is a quotient and a remainder.
        FloorDivide "%floor/" floor_divide (Integer, Integer) -> Pair, Partial;
        FloorQuotient "%floor-quotient" floor_quotient (Integer, Integer) -> Integer, Partial;
        FloorRemainder "%floor-remainder" floor_remainder (Integer, Integer) -> Integer, Partial;
        TruncateDivide "%truncate/" truncate_divide (Integer, Integer) -> Pair, Partial;
        TruncateQuotient "%truncate-quotient" truncate_quotient
            (Integer, Integer) -> Integer, Partial;
        TruncateRemainder "%truncate-remainder" truncate_remainder
            (Integer, Integer) -> Integer, Partial;
        Gcd "%gcd" gcd (Integer, Integer) -> Integer, Pure;
        Lcm "%lcm" lcm (Integer, Integer) -> Integer, Pure;

        // Mixed comparisons are exact: they do not round the exact operand.
        NumberEqual "%=" number_equal (Number, Number) -> Boolean, Pure;
        Less "%<" less (Real, Real) -> Boolean, Pure;
        Greater "%>" greater (Real, Real) -> Boolean, Pure;
        LessOrEqual "%<=" less_or_equal (Real, Real) -> Boolean, Pure;
        GreaterOrEqual "%>=" greater_or_equal (Real, Real) -> Boolean, Pure;
        // (zero? number): Whether the number is equal to 0.
        IsZero "zero?" is_zero (Number) -> Boolean, Pure;
        // (positive? x): Whether the real number is above 0.
        IsPositive "positive?" is_positive (Real) -> Boolean, Pure;
        // (negative? x): Whether the real number is below 0.
        IsNegative "negative?" is_negative (Real) -> Boolean, Pure;
        // (even? integer): Whether the integer is a multiple of 2.
        IsEven "even?" is_even (Integer) -> Boolean, Pure;
        // (odd? integer): Whether the integer is not a multiple of 2.
        IsOdd "odd?" is_odd (Integer) -> Boolean, Pure;

        // (exact number): The exact number of the same value, so `0.5` gives `1/2`. An infinity or
        // a NaN is an error.
        Exact "exact" exact (Number) -> Number, Partial;
        // (inexact number): The nearest floating-point number.
        Inexact "inexact" inexact (Number) -> Number, Pure;
        // (floor x): Rounds down to a whole number, which is inexact if `x` is.
        Floor "floor" floor (Real) -> Real, Pure;
        // (ceiling x): Rounds up to a whole number, which is inexact if `x` is.
        Ceiling "ceiling" ceiling (Real) -> Real, Pure;
        // (truncate x): Rounds towards zero to a whole number, which is inexact if `x` is.
        Truncate "truncate" truncate (Real) -> Real, Pure;
        // (round x): The nearest whole number, or the even one of two that are as near. It is
        // inexact if `x` is.
        Round "round" round (Real) -> Real, Pure;
        // (numerator x): The top of a rational number's fraction in lowest terms, with the number's
        // sign.
        Numerator "numerator" numerator (Any) -> Integer, Partial;
        // (denominator x): The bottom of a rational number's fraction in lowest terms. It is
        // positive.
        Denominator "denominator" denominator (Any) -> Integer, Partial;

        // The parts of a complex number are both exact or both flonums.

        // (make-rectangular real imaginary): The complex number with these parts. If either is
        // inexact, both become so.
        MakeRectangular "make-rectangular" make_rectangular (Real, Real) -> Number, Pure;
        // (make-polar magnitude angle): The complex number at this distance from 0 and this angle,
        // in radians.
        MakePolar "make-polar" make_polar (Real, Real) -> Number, Pure;
        // (real-part z): The real part of a number.
        RealPart "real-part" real_part (Number) -> Real, Pure;
        // (imag-part z): The imaginary part of a number, which for a real number is 0.
        ImagPart "imag-part" imag_part (Number) -> Real, Pure;
        // (magnitude z): How far the number is from 0 in the complex plane.
        Magnitude "magnitude" magnitude (Number) -> Real, Pure;
        // (angle z): The number's direction from 0 in the complex plane, in radians from -pi to pi.
        Angle "angle" angle (Number) -> Real, Pure;

        // On a flonum these give what the C library gives, where that is real.

        // (sqrt z): The principal square root. It is exact if it can be, and imaginary for a
        // negative number.
        Sqrt "sqrt" sqrt (Number) -> Number, Pure;
        // (sin z): The sine of an angle in radians.
        Sin "sin" sin (Number) -> Number, Pure;
        // (cos z): The cosine of an angle in radians.
        Cos "cos" cos (Number) -> Number, Pure;
        // (exp z): The number e to the power `z`.
        Exp "exp" exp (Number) -> Number, Pure;
        Atan "%atan" atan (Number) -> Number, Partial;
        // (tan z): The tangent of an angle in radians.
        Tan "tan" tan (Number) -> Number, Pure;
        // (asin z): The angle, in radians, whose sine is `z`. Beyond -1 and 1 it is complex.
        Asin "asin" asin (Number) -> Number, Pure;
        // (acos z): The angle, in radians, whose cosine is `z`. Beyond -1 and 1 it is complex.
        Acos "acos" acos (Number) -> Number, Pure;
        Log "%log" log (Number) -> Number, Pure;
        // The two-argument forms of `atan` and `log`, which their errors blame.
        Atan2 "%atan2" atan2 (Any, Any) -> Real, Partial;
        LogBase "%log-base" log_base (Any, Any) -> Number, Partial;
        Expt "%expt" expt (Number, Number) -> Number, Partial;
        // The root and the remainder.
        ExactIntegerSqrt "%exact-integer-sqrt" exact_integer_sqrt (Any) -> Pair, Partial;

        // (number radix) and (string radix)
        NumberToString "%number->string" number_to_string (Number, Any) -> String, Partial;
        StringToNumber "%string->number" string_to_number (String, Any) -> Any, Partial;

        BitwiseAnd "%bitwise-and" bitwise_and (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        BitwiseIor "%bitwise-ior" bitwise_ior (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        BitwiseXor "%bitwise-xor" bitwise_xor (ExactInteger, ExactInteger) -> ExactInteger, Pure;
        // (bitwise-not integer): The exact integer with every bit flipped, which is `(- -1
        // integer)`.
        BitwiseNot "bitwise-not" bitwise_not (ExactInteger) -> ExactInteger, Pure;
        // (arithmetic-shift integer count): Shifts the bits left by `count`, or right if that is
        // negative, keeping the sign.
        ArithmeticShift "arithmetic-shift" arithmetic_shift
            (ExactInteger, ExactInteger) -> ExactInteger, Partial;
        // (bit-count integer): How many bits are 1, or for a negative integer, how many are 0.
        BitCount "bit-count" bit_count (ExactInteger) -> Index, Pure;
        // (integer-length integer): How many bits the integer needs in two's complement, not
        // counting the sign.
        IntegerLength "integer-length" integer_length (ExactInteger) -> Index, Pure;
        // (integer start width): those bits as a natural number. Neither count is negative.
        BitField "%bit-field" bit_field
            (ExactInteger, ExactInteger, ExactInteger) -> ExactInteger, Partial;

        // A random state is a bytevector. This makes the one that two integers select.
        MakeRandomState "%make-random-state" make_random_state
            (ExactInteger, ExactInteger) -> Bytevector, Pure;
        // An integer that differs from run to run.
        Entropy "%entropy" entropy () -> ExactInteger, Writes;
        // (state limit): from zero up to but excluding the limit.
        RandomInteger "%random-integer" random_integer (Bytevector, Any) -> ExactInteger, Writes;
        // (state): strictly between zero and one.
        RandomReal "%random-real" random_real (Bytevector) -> Flonum, Writes;
    } };
}
