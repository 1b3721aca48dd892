//! Unlimited register machines.

use super::Parser;
use crate::semantics::Comparison;
use crate::syntax::Name;
use crate::syntax::text::{Kind, Parse};
use crate::syntax::tree::{Op, Target, Term, Test};

pub const HINT: &str = "a URM has `Z(n)`, `S(n)`, `T(m, n)` and `J(m, n, q)`";

pub fn instruction(parser: &mut Parser) -> Parse<Op> {
    let word = parser.peek();
    // In `S1` the first number is part of the word.
    let mut numbers = Vec::from_iter(word.index_after("ZSTCJ"));
    let letter = word.text.chars().next().filter(|_| word.as_char().is_some() || !numbers.is_empty());
    let letter = letter.unwrap_or_default().to_ascii_uppercase();
    let arity = match letter {
        'Z' | 'S' => 1,
        'T' | 'C' => 2,
        'J' => 3,
        _ => return Err(parser.expected("an instruction")),
    };
    parser.advance();
    let bracketed = numbers.is_empty() && parser.eat(Kind::Open);
    while numbers.len() < arity {
        if !numbers.is_empty() {
            parser.eat(Kind::Comma);
        }
        let token = parser.peek();
        let number = if numbers.len() == 2 { token.count() } else { token.text.parse().ok() };
        numbers
            .push(number.filter(|_| token.kind == Kind::Number).ok_or_else(|| parser.expected("a number"))?);
        parser.advance();
    }
    if bracketed {
        parser.expect(Kind::Close, "`)`")?;
    }
    parser.eat(Kind::Comma);
    let register = |place: usize| Name::indexed('R', numbers[place]);
    let value = |place| Term::Var(register(place));
    Ok(match letter {
        'Z' => Op::Assign(register(0), Term::constant(0)),
        'S' => Op::increment(&register(0)),
        'J' => Op::If(Test::Compare(Comparison::Equal, value(0), value(1)), Target::Number(numbers[2])),
        _ => Op::Assign(register(1), value(0)),
    })
}
