//! The statements of WHILE and LOOP.

use super::assembler::{Mark, Origin};
use super::{Lower, Lowering};
use crate::semantics::{Command, Cond, Expr, Function, Reading};
use crate::syntax::Diagnostic;
use crate::syntax::print::Printer;
use crate::syntax::tree::{Statement, StatementKind};

impl<'a> Lowering<'a> {
    /// Lowers the statements from here on. An empty block emits nothing, so nothing may jump to its `entry`.
    pub fn block(
        &mut self,
        block: &'a [Statement],
        entry: Mark,
        exit: Mark,
        marks: &mut Vec<Mark>,
    ) -> Lower<()> {
        let mut here = entry;
        for (index, statement) in block.iter().enumerate() {
            let next = if index + 1 == block.len() { exit } else { self.assembler.mark() };
            self.assembler.place(here);
            let located =
                |error: Diagnostic| if error.span().is_some() { error } else { error.at(&statement.span) };
            self.statement(statement, here, next, marks).map_err(located)?;
            here = next;
        }
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &'a Statement,
        here: Mark,
        next: Mark,
        marks: &mut Vec<Mark>,
    ) -> Lower<()> {
        let text = Printer(self.program.language).head(&statement.kind);
        let origin = Origin { span: statement.span.clone(), calls: Vec::new(), text };
        let mut entry_of =
            |body: &[Statement], after| if body.is_empty() { after } else { self.assembler.mark() };
        match &statement.kind {
            StatementKind::Assign(name, value) => {
                marks.push(here);
                self.assign(self.var(name), value, origin, next)
            }
            StatementKind::While(test, body) => {
                let entry = entry_of(body, here);
                marks.push(here);
                self.branch(test, origin, entry, next)?;
                self.block(body, entry, here, marks)
            }
            StatementKind::If(test, then, otherwise) => {
                let entries = (entry_of(then, next), entry_of(otherwise, next));
                marks.push(here);
                self.branch(test, origin, entries.0, entries.1)?;
                self.block(then, entries.0, next, marks)?;
                self.block(otherwise, entries.1, next, marks)
            }
            StatementKind::Loop(count, body) => {
                let head = self.assembler.mark();
                let entry = if body.is_empty() { head } else { self.assembler.mark() };
                marks.push(head);
                let counter = self.assembler.variable(format!("loop#{}", marks.len()), Reading::Number, true);
                self.assign_at_cost(counter, count, 0, origin.clone(), head)?;
                self.assembler.place(head);
                let fewer = Expr::binary(Function::Monus, Expr::Var(counter), Expr::constant(1));
                let test = Cond::is_nonzero(Expr::Var(counter));
                self.assembler.emit(
                    Command::If(test, entry.after(vec![(counter, fewer)]), next.after(Vec::new())),
                    1,
                    origin,
                )?;
                self.block(body, entry, head, marks)
            }
        }
    }
}
