//! S with its built-in macros, and the jumps that the other languages borrow from it.

use super::Parser;
use super::numbering::HALT;
use crate::syntax::text::{Kind, Parse};
use crate::syntax::tree::{Op, Target, Test};

pub const HINT: &str = "S has `V <- V + 1`, `V <- V - 1`, `IF V != 0 GOTO L`, `GOTO L` and `V <- expression`";

pub fn instruction(parser: &mut Parser) -> Parse<Op> {
    if !parser.at_assignment() {
        if parser.eat_word("IF") {
            let test = parser.test()?;
            return parser.jump_if(test);
        }
        if let Some(target) = parser.jump()? {
            return Ok(Op::Goto(target));
        }
    }
    let (name, value) = parser.assignment()?;
    Ok(Op::Assign(name, value))
}

impl Parser<'_> {
    /// `GOTO L` or `HALT`, if one comes next.
    pub fn jump(&mut self) -> Parse<Option<Target>> {
        if self.eat_word("HALT") {
            return Ok(Some(Target::Number(HALT)));
        }
        if self.peek().is("GO") && self.ahead(1).is("TO") {
            self.position += 2;
        } else if !self.eat_word("GOTO") {
            return Ok(None);
        }
        let square = self.eat(Kind::OpenSquare);
        let round = !square && self.eat(Kind::Open);
        let target = match self.peek().count() {
            Some(HALT) => return Err(self.expected("a smaller number")),
            Some(number) if self.eat(Kind::Number) => Target::Number(number),
            _ => {
                let word = self.expect(Kind::Word, "a label")?;
                Target::Label(self.language.label(&word.text))
            }
        };
        if square || round {
            self.expect(if square { Kind::CloseSquare } else { Kind::Close }, "a closing bracket")?;
        }
        Ok(Some(target))
    }

    /// What follows the test of an `IF`.
    pub fn jump_if(&mut self, test: Test) -> Parse<Op> {
        let is_mark = matches!(self.peek().kind, Kind::Comma | Kind::Colon);
        self.advance_if(is_mark);
        self.eat_word("THEN");
        let target = self.jump()?.ok_or_else(|| self.expected("`GOTO`"))?;
        Ok(Op::If(test, target))
    }
}
