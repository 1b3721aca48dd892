use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use crate::semantics::{Int, MAX_BITS};

/// The neighbours of every size at which the representation changes or a product overflows.
fn edges() -> Vec<BigInt> {
    let centres: [BigInt; 8] = [0, 2, 31, 32, 62, 63, 64, 130].map(|bits: u32| BigInt::from(1) << bits);
    centres.iter().flat_map(|centre| (-2..=2).flat_map(move |by| [centre + by, by - centre])).collect()
}

#[test]
fn arithmetic_agrees_with_big_integers() {
    for a in edges() {
        let x = Int::from(a.clone());
        assert_eq!(-&x, (-&a).into());
        assert_eq!(x.bits(), a.bits());
        assert_eq!(x.pow(3), a.pow(3).into());
        assert_eq!(x.to_u64(), u64::try_from(&a).ok());
        for b in edges() {
            let y = Int::from(b.clone());
            assert_eq!(&x + &y, (&a + &b).into());
            assert_eq!(&x - &y, (&a - &b).into());
            assert_eq!(&x * &y, (&a * &b).into());
            assert_eq!(x.monus(&y), (&a - &b).max(BigInt::zero()).into());
            assert_eq!(x.gcd(&y), a.gcd(&b).into());
            assert_eq!(x.cmp(&y), a.cmp(&b));
            let (quotient, remainder) = if b.is_zero() { (b, a.clone()) } else { a.div_mod_floor(&b) };
            assert_eq!((x.quotient(&y), x.remainder(&y)), (quotient.into(), remainder.into()));
        }
    }
}

#[test]
fn text_and_json_keep_the_value() {
    for value in edges() {
        let int = Int::from(value.clone());
        assert_eq!(value.to_string().parse(), Ok(int.clone()));
        let json = serde_json::to_string(&int).unwrap();
        assert_eq!(json, format!("\"{value}\""));
        assert_eq!(serde_json::from_str::<Int>(&json).unwrap(), int);
    }
    assert!(serde_json::from_str::<Int>(&format!("\"{}\"", "9".repeat(MAX_BITS as usize))).is_err());
}
