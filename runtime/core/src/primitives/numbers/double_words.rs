//! The divisions of two words by one that generated code leaves to the runtime.
//! [`brolga_abi::context::entry`] documents them.

#[unsafe(no_mangle)]
extern "C" fn brolga_unsigned_product_modulo(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    let dividend = u128::from(a) * u128::from(b) + u128::from(c);
    dividend.checked_rem(modulus.into()).unwrap_or(0) as u64
}

#[unsafe(no_mangle)]
extern "C" fn brolga_signed_product_remainder(a: i64, b: i64, c: i64, modulus: i64) -> i64 {
    let dividend = i128::from(a) * i128::from(b) + i128::from(c);
    let magnitude = dividend.unsigned_abs().checked_rem((modulus as u64).into()).unwrap_or(0);
    if dividend < 0 { -(magnitude as i64) } else { magnitude as i64 }
}

#[unsafe(no_mangle)]
extern "C" fn brolga_signed_product_modulo(a: i64, b: i64, c: i64, modulus: i64) -> i64 {
    let remainder = brolga_signed_product_remainder(a, b, c, modulus);
    if remainder < 0 { remainder + modulus } else { remainder }
}
