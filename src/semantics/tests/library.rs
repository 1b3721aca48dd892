use super::apply;
use crate::semantics::Function::{self, *};
use crate::semantics::{Base, Int, TooLarge};

fn list(elements: &[i64]) -> i64 {
    elements.iter().rev().fold(0, |tail, &head| apply(Pair, &[head, tail]))
}

#[test]
fn the_corner_cases_are_as_documented() {
    let table: &[(Function, &[i64], i64)] = &[
        (Div, &[7, 0], 0),
        (Mod, &[7, 0], 7),
        (Div, &[-7, 2], -4),
        (Mod, &[-7, 2], 1),
        (Mod, &[7, -2], -1),
        (Pow, &[0, 0], 1),
        (Pow, &[5, -1], 1),
        (Pow, &[-2, 3], -8),
        (Pow, &[-1, i64::MAX], -1),
        (Pow, &[0, i64::MAX - 1], 0),
        (Monus, &[-1, -3], 2),
        (Min, &[-1, 3], -1),
        (Abs, &[-3], 3),
        (Gcd, &[-4, 6], 6),
        (Lcm, &[0, 0], 0),
        (Lcm, &[4, 6], 12),
        (Fact, &[-1], 1),
        (Log2, &[0], 0),
        (Left, &[0], 0),
        (Right, &[0], 0),
        (LeastFactor, &[1], 1),
        (LeastFactor, &[91], 7),
    ];
    for &(function, arguments, value) in table {
        assert_eq!(apply(function, arguments), value, "{function:?}{arguments:?}");
    }
}

#[test]
fn functions_meet_their_definitions() {
    for n in 1..500 {
        let (root, log) = (apply(Isqrt, &[n]), apply(Log2, &[n]));
        assert!(root * root <= n && n < (root + 1) * (root + 1));
        assert!(1 << log <= n && n < 2 << log);
        assert_eq!(apply(Prime, &[n]) == 1, (1..=n).filter(|divisor| n % divisor == 0).count() == 2);
        let at = |function: Function, n: i64| function.apply(&[n.into()]).unwrap();
        assert_eq!(at(Fact, n), &Int::from(n) * &at(Fact, n - 1));
        assert_eq!(at(Fib, n + 1), &at(Fib, n) + &at(Fib, n - 1));
    }
    assert_eq!([0, 1].map(|n| apply(Fib, &[n])), [0, 1]);
}

#[test]
fn pairs_are_numbered_along_the_diagonals() {
    let pairs = (0..40).flat_map(|sum| (0..=sum).map(move |y| [sum - y, y]));
    for (number, pair) in (1..).zip(pairs) {
        assert_eq!(apply(Pair, &pair), number);
        assert_eq!([Left, Right].map(|part| apply(part, &[number])), pair);
    }
}

#[test]
fn lists_read_as_zero_past_their_end() {
    let code = list(&[4, 0, 2]);
    assert_eq!(apply(Length, &[code]), 3);
    assert_eq!([0, 1, 2, 3, i64::MAX].map(|index| apply(Project, &[index, code])), [4, 0, 2, 0, 0]);
    assert_eq!(apply(Increment, &[1, code]), list(&[4, 1, 2]));
    assert_eq!(apply(Increment, &[2, list(&[1])]), list(&[1, 0, 1]));
    assert_eq!([0, 1, 7].map(|index| apply(Decrement, &[index, code])), [list(&[3, 0, 2]), code, code]);
}

#[test]
fn huge_values_are_refused() {
    let (huge, binary) = (1i64 << 40, Base::try_from(2).unwrap());
    let table: &[(Function, &[i64])] = &[
        (Pow, &[2, huge]),
        (Pow, &[3, 1 << 20]),
        (Fact, &[huge]),
        (Fib, &[huge]),
        (Increment, &[huge, 0]),
        (Increment, &[60, 0]),
        (Repeat(binary), &[1, huge]),
        (Recode { from: Base::UNARY, to: binary }, &[huge]),
    ];
    for (function, arguments) in table {
        let arguments: Vec<Int> = arguments.iter().map(|&n| n.into()).collect();
        assert_eq!(function.apply(&arguments), Err(TooLarge), "{function:?}");
    }
}
