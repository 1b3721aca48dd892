//! GOTO programs: S's instructions, with other names and a `-` that stops at 0.

use super::{Parser, s};
use crate::syntax::text::Parse;
use crate::syntax::tree::Op;

pub const HINT: &str =
    "GOTO programs have `x := y + c`, `x := y - c`, `IF x = c THEN GOTO M`, `GOTO M` and `HALT`";

pub fn instruction(parser: &mut Parser) -> Parse<Op> {
    // An `ELSE` jump is simply the next instruction.
    parser.eat_word("ELSE");
    let op = s::instruction(parser)?;
    let closes = parser.peek().is_any(&["END", "FI", "ENDIF"]);
    parser.advance_if(closes && op.target().is_some());
    Ok(op)
}
