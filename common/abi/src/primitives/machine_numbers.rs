//! Arithmetic that takes only fixnums or only flonums.

use crate::Primitive;

/// The furthest that a fixnum may be shifted.
pub const MAX_FIXNUM_SHIFT: i64 = crate::word::FIXNUM_MAX.count_ones() as i64;

/// Calls `$next!` with its other tokens followed by this area's rows.
#[macro_export]
macro_rules! machine_number_primitives {
    ($next:ident $($before:tt)*) => { $next! { $($before)*
        // These fail on a zero divisor, on too long a shift, and if the result is no fixnum.
        FxAdd "%fx+" fx_add (Fixnum, Fixnum) -> Fixnum, Partial;
        FxSubtract "%fx-" fx_subtract (Fixnum, Fixnum) -> Fixnum, Partial;
        FxMultiply "%fx*" fx_multiply (Fixnum, Fixnum) -> Fixnum, Partial;
        FxNegate "%fxneg" fx_negate (Fixnum) -> Fixnum, Partial;
        FxAbs "%fxabs" fx_abs (Fixnum) -> Fixnum, Partial;
        FxQuotient "%fxquotient" fx_quotient (Fixnum, Fixnum) -> Fixnum, Partial;
        FxRemainder "%fxremainder" fx_remainder (Fixnum, Fixnum) -> Fixnum, Partial;
        FxDiv "%fxdiv" fx_div (Fixnum, Fixnum) -> Fixnum, Partial;
        FxMod "%fxmod" fx_mod (Fixnum, Fixnum) -> Fixnum, Partial;
        FxShift "%fxarithmetic-shift" fx_shift (Fixnum, Fixnum) -> Fixnum, Partial;
        FxShiftLeft "%fxarithmetic-shift-left" fx_shift_left (Fixnum, Fixnum) -> Fixnum, Partial;
        FxShiftRight "%fxarithmetic-shift-right" fx_shift_right (Fixnum, Fixnum) -> Fixnum, Partial;
        // (who integer): the error for such a result, where the library has worked it out.
        FixnumOverflow "%fixnum-overflow" fixnum_overflow (Symbol, Any) -> Never, Partial;

        FxEqual "%fx=?" fx_equal (Fixnum, Fixnum) -> Boolean, Pure;
        FxLess "%fx<?" fx_less (Fixnum, Fixnum) -> Boolean, Pure;
        FxGreater "%fx>?" fx_greater (Fixnum, Fixnum) -> Boolean, Pure;
        FxLessOrEqual "%fx<=?" fx_less_or_equal (Fixnum, Fixnum) -> Boolean, Pure;
        FxGreaterOrEqual "%fx>=?" fx_greater_or_equal (Fixnum, Fixnum) -> Boolean, Pure;
        FxIsZero "%fxzero?" fx_is_zero (Fixnum) -> Boolean, Pure;
        FxIsPositive "%fxpositive?" fx_is_positive (Fixnum) -> Boolean, Pure;
        FxIsNegative "%fxnegative?" fx_is_negative (Fixnum) -> Boolean, Pure;
        FxIsEven "%fxeven?" fx_is_even (Fixnum) -> Boolean, Pure;
        FxIsOdd "%fxodd?" fx_is_odd (Fixnum) -> Boolean, Pure;
        FxAnd "%fxand" fx_and (Fixnum, Fixnum) -> Fixnum, Pure;
        FxIor "%fxior" fx_ior (Fixnum, Fixnum) -> Fixnum, Pure;
        FxXor "%fxxor" fx_xor (Fixnum, Fixnum) -> Fixnum, Pure;
        FxNot "%fxnot" fx_not (Fixnum) -> Fixnum, Pure;
        FixnumToFlonum "%fixnum->flonum" fixnum_to_flonum (Fixnum) -> Flonum, Pure;

        FlEqual "%fl=?" fl_equal (Flonum, Flonum) -> Boolean, Pure;
        FlLess "%fl<?" fl_less (Flonum, Flonum) -> Boolean, Pure;
        FlGreater "%fl>?" fl_greater (Flonum, Flonum) -> Boolean, Pure;
        FlLessOrEqual "%fl<=?" fl_less_or_equal (Flonum, Flonum) -> Boolean, Pure;
        FlGreaterOrEqual "%fl>=?" fl_greater_or_equal (Flonum, Flonum) -> Boolean, Pure;
        FlIsZero "%flzero?" fl_is_zero (Flonum) -> Boolean, Pure;
        FlIsPositive "%flpositive?" fl_is_positive (Flonum) -> Boolean, Pure;
        FlIsNegative "%flnegative?" fl_is_negative (Flonum) -> Boolean, Pure;
        FlAdd "%fl+" fl_add (Flonum, Flonum) -> Flonum, Pure;
        FlSubtract "%fl-" fl_subtract (Flonum, Flonum) -> Flonum, Pure;
        FlMultiply "%fl*" fl_multiply (Flonum, Flonum) -> Flonum, Pure;
        FlDivide "%fl/" fl_divide (Flonum, Flonum) -> Flonum, Pure;
        FlAbs "%flabs" fl_abs (Flonum) -> Flonum, Pure;
        FlFloor "%flfloor" fl_floor (Flonum) -> Flonum, Pure;
        FlCeiling "%flceiling" fl_ceiling (Flonum) -> Flonum, Pure;
        FlTruncate "%fltruncate" fl_truncate (Flonum) -> Flonum, Pure;
        FlRound "%flround" fl_round (Flonum) -> Flonum, Pure;
        FlSqrt "%flsqrt" fl_sqrt (Flonum) -> Flonum, Pure;
        FlCopySign "%flcopysign" fl_copy_sign (Flonum, Flonum) -> Flonum, Pure;
        // NaN if either operand is. Zero counts as greater than minus zero.
        FlMax "%flmax" fl_max (Flonum, Flonum) -> Flonum, Pure;
        FlMin "%flmin" fl_min (Flonum, Flonum) -> Flonum, Pure;

        // Each of these is the C function named after `libm_`, which generated code calls itself.
        // The runtime defines those that start with `brolga_`.
        FlExp "%flexp" libm_exp (Flonum) -> Flonum, Pure;
        FlExp2 "%flexp2" libm_brolga_exp2 (Flonum) -> Flonum, Pure;
        FlExpMinusOne "%flexp-1" libm_expm1 (Flonum) -> Flonum, Pure;
        FlLog "%fllog" libm_log (Flonum) -> Flonum, Pure;
        FlLogOnePlus "%fllog1+" libm_log1p (Flonum) -> Flonum, Pure;
        FlLog2 "%fllog2" libm_log2 (Flonum) -> Flonum, Pure;
        FlLog10 "%fllog10" libm_log10 (Flonum) -> Flonum, Pure;
        FlExponent "%flexponent" libm_logb (Flonum) -> Flonum, Pure;
        FlCubeRoot "%flcbrt" libm_brolga_cbrt (Flonum) -> Flonum, Pure;
        FlSin "%flsin" libm_sin (Flonum) -> Flonum, Pure;
        FlCos "%flcos" libm_cos (Flonum) -> Flonum, Pure;
        FlTan "%fltan" libm_tan (Flonum) -> Flonum, Pure;
        FlAsin "%flasin" libm_asin (Flonum) -> Flonum, Pure;
        FlAcos "%flacos" libm_acos (Flonum) -> Flonum, Pure;
        FlAtan "%flatan" libm_atan (Flonum) -> Flonum, Pure;
        FlSinh "%flsinh" libm_sinh (Flonum) -> Flonum, Pure;
        FlCosh "%flcosh" libm_cosh (Flonum) -> Flonum, Pure;
        FlTanh "%fltanh" libm_tanh (Flonum) -> Flonum, Pure;
        FlAsinh "%flasinh" libm_asinh (Flonum) -> Flonum, Pure;
        FlAcosh "%flacosh" libm_brolga_acosh (Flonum) -> Flonum, Pure;
        FlAtanh "%flatanh" libm_atanh (Flonum) -> Flonum, Pure;
        FlErf "%flerf" libm_brolga_erf (Flonum) -> Flonum, Pure;
        FlErfc "%flerfc" libm_brolga_erfc (Flonum) -> Flonum, Pure;
        FlGamma "%flgamma" libm_brolga_tgamma (Flonum) -> Flonum, Pure;
        FlLogGamma "%flloggamma" libm_brolga_lgamma (Flonum) -> Flonum, Pure;
        FlAtan2 "%flatan2" libm_atan2 (Flonum, Flonum) -> Flonum, Pure;
        FlExpt "%flexpt" libm_pow (Flonum, Flonum) -> Flonum, Pure;
        FlHypot "%flhypot" libm_brolga_hypot (Flonum, Flonum) -> Flonum, Pure;
        FlAdjacent "%fladjacent" libm_nextafter (Flonum, Flonum) -> Flonum, Pure;
        FlRemainder "%flremainder" libm_fmod (Flonum, Flonum) -> Flonum, Pure;
        FlRoundedRemainder "%flremquo" libm_remainder (Flonum, Flonum) -> Flonum, Pure;
        FlMultiplyAdd "%fl+*" libm_fma (Flonum, Flonum, Flonum) -> Flonum, Pure;

        // (x n): x times two to the power of n.
        FlScale "%make-flonum" fl_scale (Flonum, Fixnum) -> Flonum, Pure;
        // (order x)
        FlFirstBessel "%flfirst-bessel" fl_first_bessel (Fixnum, Flonum) -> Flonum, Partial;
        FlSecondBessel "%flsecond-bessel" fl_second_bessel (Fixnum, Flonum) -> Flonum, Partial;
    } };
}

impl Primitive {
    /// The C function of doubles that does exactly what this primitive does.
    pub fn libm_function(self) -> Option<&'static str> {
        self.description().symbol.strip_prefix("brolga_primitive_libm_")
    }
}
