use super::apply;
use crate::semantics::Function::*;
use crate::semantics::{Alphabet, Base, Int, Side};

fn bases() -> impl Iterator<Item = Base> {
    [1, 2, 3, 10, 255, 256].into_iter().map(|size| Base::try_from(size).unwrap())
}

/// The first words in shortlex order, found by counting like an odometer.
fn shortlex(base: Base) -> impl Iterator<Item = Vec<u32>> {
    std::iter::successors(Some(vec![]), move |word: &Vec<u32>| {
        let mut next = word.clone();
        let Some(place) = next.iter().rposition(|&symbol| symbol < base.size()) else {
            return Some(vec![1; next.len() + 1]);
        };
        next[place] += 1;
        next[place + 1..].fill(1);
        Some(next)
    })
}

#[test]
fn numeric_order_is_shortlex_order() {
    for base in bases() {
        for (number, word) in shortlex(base).take(600).enumerate() {
            assert_eq!(base.word(&word), number.into());
            assert_eq!(base.spell(&number.into()), word);
        }
    }
}

#[test]
fn functions_agree_with_those_on_sequences() {
    for base in bases() {
        // The least and greatest words of a length are where an estimate of the length would go wrong.
        let long =
            [19, 40, 64, 300].into_iter().flat_map(|length| [vec![1; length], vec![base.size(); length]]);
        let words: Vec<_> = shortlex(base).take(15).chain(long).collect();
        for word in &words {
            let value = base.word(word);
            let of =
                |function: crate::semantics::Function| function.apply(std::slice::from_ref(&value)).unwrap();
            let (first, rest) = word.split_at(word.len().min(1));
            let (front, last) = word.split_at(word.len().saturating_sub(1));
            let reversed: Vec<_> = word.iter().rev().copied().collect();
            let parts = [First(base), Rest(base), Front(base), Last(base), Reverse(base)].map(of);
            assert_eq!(parts, [first, rest, front, last, &reversed].map(|part| base.word(part)));
            assert_eq!(of(Len(base)), word.len().into());
            assert_eq!(of(Count(base, 1)), word.iter().filter(|&&symbol| symbol == 1).count().into());
            assert_eq!(Repeat(base).apply(&[value.clone(), Int::from(3)]), Ok(base.word(&word.repeat(3))));
            for other in &words {
                assert_eq!(base.concat(&value, &base.word(other)), base.word(&[&word[..], other].concat()));
            }
        }
    }
}

#[test]
fn recoding_drops_the_symbols_that_are_missing() {
    let (two, three) = (Base::try_from(2).unwrap(), Base::try_from(3).unwrap());
    let word = three.word(&[2, 3, 1, 3]).to_i64().unwrap();
    assert_eq!(Int::from(apply(Recode { from: three, to: two }, &[word])), two.word(&[2, 1]));
}

#[test]
fn maps_and_spans_work_symbol_by_symbol() {
    let (two, three) = (Base::try_from(2).unwrap(), Base::try_from(3).unwrap());
    let number = |base: Base, symbols: &[u32]| base.word(symbols).to_i64().unwrap();
    let word = number(three, &[2, 1, 3, 1, 1]);
    assert_eq!(
        apply(Map { from: three, to: two }, &[word, 2, number(two, &[1, 1]), 0]),
        number(two, &[1, 1, 2, 2, 2])
    );
    assert_eq!(apply(Map { from: three, to: Base::UNARY }, &[word, 1, 10, -5]), 13);
    assert_eq!(apply(Map { from: Base::UNARY, to: two }, &[3, 2]), number(two, &[2, 2, 2]));
    let of = |function| apply(function, &[word, number(three, &[1, 2])]);
    assert_eq!(of(TakeWhile(three, Side::Front)), number(three, &[2, 1]));
    assert_eq!(of(DropWhile(three, Side::Front)), number(three, &[3, 1, 1]));
    assert_eq!(of(TakeWhile(three, Side::Back)), number(three, &[1, 1]));
    assert_eq!(of(DropWhile(three, Side::Back)), number(three, &[2, 1, 3]));
}

#[test]
fn an_alphabet_leaves_room_for_the_blank() {
    let alphabet = |size| Alphabet::new(vec!["a".to_string(); size]);
    assert_eq!([0, 1, 255, 256].map(|size| alphabet(size).is_some()), [false, true, true, false]);
    assert_eq!(alphabet(1).unwrap().write(&[1, 2, 1]), "aBa");
    assert!(Base::try_from(0).is_err());
}
