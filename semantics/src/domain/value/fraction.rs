//! Reading digits and reducing fractions, in a time that suits numbers of a million bits.
//!
//! `num-rational` reduces by the binary algorithm, which makes a pass over its operands for each bit.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// `numerator / denominator` in lowest terms. The denominator is not zero.
pub(super) fn reduced(numerator: BigInt, denominator: BigInt) -> BigRational {
    let common = gcd(numerator.abs(), denominator.abs()) * denominator.signum();
    BigRational::new_raw(numerator / &common, denominator / &common)
}

/// Lehmer's algorithm: Euclid's steps are found from the leading bits, and applied many at a time.
fn gcd(a: BigInt, b: BigInt) -> BigInt {
    const LEADING_BITS: u64 = 120;
    let (mut a, mut b) = if a < b { (b, a) } else { (a, b) };
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return a.gcd(&b).into();
        }
        let shift = a.bits() - LEADING_BITS;
        let leading = |n: &BigInt| (n >> shift).to_i128().expect("120 bits fit");
        let (mut x, mut y, [mut p, mut q, mut r, mut s]) = (leading(&a), leading(&b), [1, 0, 0, 1]);
        // A quotient is certain if it is the same at both ends of what the other bits could be.
        while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
            let k = (x + p) / (y + r);
            (x, y, [p, q, r, s]) = (y, x - k * y, [r, s, p - k * r, q - k * s]);
        }
        (a, b) = match q {
            0 => (b.clone(), a % b),
            _ => (&a * p + &b * q, a * r + b * s),
        };
    }
    a
}

/// The number `whole.fraction`, of which both are decimal digits.
pub(super) fn decimal(whole: &str, fraction: &str) -> Option<BigRational> {
    let fraction = fraction.trim_end_matches('0');
    let places = u32::try_from(fraction.len()).ok()?;
    let mut numerator = digits(format!("{whole}{fraction}").as_bytes())?;
    // The denominator is a power of ten, so only twos and fives can cancel.
    let twos = numerator.trailing_zeros().unwrap_or(0).min(places.into());
    numerator >>= twos;
    let (five, mut fives) = (BigUint::from(5u8), places);
    if fraction.ends_with('5') {
        for power in (0..=places.ilog2()).rev().map(|i| 1 << i) {
            if power <= fives
                && let (quotient, rest) = numerator.div_rem(&five.pow(power))
                && rest.is_zero()
            {
                (numerator, fives) = (quotient, fives - power);
            }
        }
    }
    let denominator = five.pow(fives) << (u64::from(places) - twos);
    Some(BigRational::new_raw(numerator.into(), denominator.into()))
}

/// Reads by halves, since reading digit by digit is quadratic.
fn digits(text: &[u8]) -> Option<BigUint> {
    const SHORT: usize = 2000;
    if text.len() <= SHORT {
        return BigUint::parse_bytes(text, 10);
    }
    let (high, low) = text.split_at(text.len() / 2);
    Some(digits(high)? * BigUint::from(10u8).pow(low.len().try_into().ok()?) + digits(low)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_digits(random: &mut fastrand::Rng, most: usize) -> String {
        (0..random.usize(1..=most)).map(|_| random.digit(10)).collect()
    }

    #[test]
    fn fractions_reduce_as_num_rational_reduces_them() {
        let random = &mut fastrand::Rng::with_seed(1);
        for most in [2, 20, 40, 300].repeat(200) {
            let [a, b, common] = [(); 3].map(|()| {
                let n: BigInt = random_digits(random, most).parse().unwrap();
                if random.bool() { n } else { -n }
            });
            let (a, b) = (a * &common, b * common);
            if !b.is_zero() {
                let expected = BigRational::new(a.clone(), b.clone());
                assert_eq!(reduced(a, b).into_raw(), expected.into_raw());
            }
        }
    }

    #[test]
    fn decimals_are_read_in_lowest_terms() {
        let random = &mut fastrand::Rng::with_seed(2);
        for most in [1, 3, 30].repeat(300).into_iter().chain([9000; 4]) {
            let n: BigInt = random_digits(random, most).parse().unwrap();
            let n = n * BigInt::from([2, 5, 10][random.usize(..3)]).pow(random.u32(..40));
            let text = format!("0{n}");
            let (whole, fraction) = text.split_at(random.usize(1..=text.len()));
            let expected = BigRational::new(n, BigInt::from(10).pow(fraction.len() as u32));
            assert_eq!(decimal(whole, fraction).unwrap().into_raw(), expected.into_raw());
        }
    }
}
