//! A Post-Turing tape, as the word left of the head, the symbol under it, and the word right of it.

use super::assembler::{Mark, Origin};
use super::{Lower, Lowering};
use crate::semantics::{Base, Command, Cond, Expr, Function, Reading, Tape, Var};
use crate::syntax::Diagnostic;

fn unary(function: Function, var: Var) -> Expr {
    Expr::Apply(function, vec![Expr::Var(var)])
}

fn concat(base: Base, left: Expr, right: Expr) -> Expr {
    Expr::binary(Function::Concat(base), left, right)
}

/// The symbol at one end of a word, or a blank if the word is empty.
fn end_or_blank(end: fn(Base) -> Function, base: Base, word: Var) -> Expr {
    let is_empty = Cond::is_zero(Expr::Var(word));
    Expr::If(Box::new(is_empty), Box::new(Expr::constant(base.size())), Box::new(unary(end(base), word)))
}

impl Lowering<'_> {
    pub fn tape(&self) -> Lower<Tape> {
        self.tape.ok_or_else(|| Diagnostic::error("only a Post-Turing program has a tape"))
    }

    /// Index 0 is the blank.
    pub fn tape_symbol(&self, index: u32) -> Lower<Expr> {
        if index == 0 {
            Ok(Expr::constant(self.alphabet()?.tape_base().size()))
        } else {
            self.indexed_symbol(index)
        }
    }

    /// The tape starts as `B x1 B x2 …`, with the head on the first blank.
    pub fn load_tape(&mut self, inputs: &[Var], next: Mark) -> Lower<()> {
        let (from, to, blank) = (self.base()?, self.alphabet()?.tape_base(), self.tape_symbol(0)?);
        let [left, head, right] = ["left", "head", "right"]
            .map(|name| self.assembler.variable(name.to_owned(), Reading::Tape, true));
        self.tape = Some(Tape { left, head, right });
        let words = inputs.iter().map(|&input| unary(Function::Recode { from, to }, input));
        let written = words.reduce(|tape, word| concat(to, concat(to, tape, blank.clone()), word));
        let updates = vec![(head, blank), (right, written.unwrap_or(Expr::constant(0)))];
        let origin = Origin { text: "write the inputs on the tape".to_owned(), ..Origin::default() };
        self.assembler.emit(Command::Do(next.after(updates)), 0, origin)
    }

    /// The output is every symbol on the tape but the blanks.
    pub fn read_tape(&mut self, output: Var) -> Lower<()> {
        let (Tape { left, head, right }, from, to) =
            (self.tape()?, self.alphabet()?.tape_base(), self.base()?);
        let tape = concat(from, concat(from, Expr::Var(left), Expr::Var(head)), Expr::Var(right));
        let updates = vec![(output, Expr::Apply(Function::Recode { from, to }, vec![tape]))];
        let end = self.assembler.mark();
        let origin = Origin { text: "read the output off the tape".to_owned(), ..Origin::default() };
        self.assembler.emit(Command::Do(end.after(updates)), 0, origin)?;
        self.assembler.place(end);
        Ok(())
    }

    pub fn move_right(&self) -> Lower<Vec<(Var, Expr)>> {
        let (Tape { left, head, right }, base) = (self.tape()?, self.alphabet()?.tape_base());
        Ok(vec![
            (left, concat(base, Expr::Var(left), Expr::Var(head))),
            (head, end_or_blank(Function::First, base, right)),
            (right, unary(Function::Rest(base), right)),
        ])
    }

    pub fn move_left(&self) -> Lower<Vec<(Var, Expr)>> {
        let (Tape { left, head, right }, base) = (self.tape()?, self.alphabet()?.tape_base());
        Ok(vec![
            (left, unary(Function::Front(base), left)),
            (head, end_or_blank(Function::Last, base, left)),
            (right, concat(base, Expr::Var(head), Expr::Var(right))),
        ])
    }
}
