//! Post-Turing programs.

use super::Parser;
use crate::syntax::alphabet::symbol_named;
use crate::syntax::text::{Kind, Parse};
use crate::syntax::tree::{Op, Test};

pub const HINT: &str =
    "Post-Turing has `PRINT s1`, `IF s1 GOTO L`, `RIGHT`, `LEFT` and `GOTO L`; the blank is `B`";

pub fn instruction(parser: &mut Parser) -> Parse<Op> {
    if parser.eat_word("RIGHT") {
        Ok(Op::Right)
    } else if parser.eat_word("LEFT") {
        Ok(Op::Left)
    } else if parser.eat_word("PRINT") {
        Ok(Op::Print(symbol_or_blank(parser)?))
    } else if parser.eat_word("IF") {
        let symbol = symbol_or_blank(parser)?;
        parser.jump_if(Test::Scans(symbol))
    } else {
        parser.jump()?.map(Op::Goto).ok_or_else(|| parser.expected("an instruction"))
    }
}

fn symbol_or_blank(parser: &mut Parser) -> Parse<u32> {
    let token = parser.peek();
    let is_blank = token.is_any(&["B", "BLANK", "_"])
        || token.index_after("S") == Some(0)
        || matches!(token.kind, Kind::Letter | Kind::Other) && token.text.starts_with(['#', '□', '␣', '⊔']);
    // Over the alphabet `ab`, `b` is a symbol and `B` is still the blank.
    let is_named = token.text != "B" && symbol_named(parser.context.alphabet, &token.text).is_some();
    if parser.advance_if(is_blank && !is_named) { Ok(0) } else { parser.symbol() }
}
