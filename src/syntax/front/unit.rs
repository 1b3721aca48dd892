//! One file as it is written, before its calls are resolved and its macros spelt out.

use crate::semantics::Span;
use crate::syntax::Label;
use crate::syntax::tree::{Op, Term, Test};

#[derive(Default)]
pub struct Unit {
    pub main: Routine,
    pub definitions: Vec<Definition>,
    pub includes: Vec<(String, Span)>,
}

#[derive(Clone, Default)]
pub struct Routine {
    pub entries: Vec<Entry>,
    /// Labels after the last entry.
    pub end: Vec<Label>,
}

#[derive(Clone)]
pub struct Entry {
    pub labels: Vec<Label>,
    pub step: Step,
    pub span: Span,
}

#[derive(Clone)]
pub enum Step {
    /// Every call in it is a `Term::Call` of the name as written, library functions too.
    Op(Op),
    Macro(MacroCall),
    /// Only in a GOTO program, until `goto::flatten`.
    Bracket(Bracket),
}

#[derive(Clone)]
pub enum Bracket {
    If(Test),
    While(Test),
    Loop(Term),
    Else,
    End,
}

#[derive(Clone)]
pub struct MacroCall {
    pub name: String,
    /// Words and numbers.
    pub arguments: Vec<String>,
    /// It follows a `;`, so it begins a comment unless there is such a macro.
    pub may_be_comment: bool,
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub kind: DefinitionKind,
    pub body: Routine,
}

pub enum DefinitionKind {
    /// With its number of arguments, in a language that fixes it.
    Function(Option<usize>),
    /// With its parameters.
    Macro(Vec<String>),
}

impl Routine {
    /// Adds an entry, which takes the labels that were at the end.
    pub fn push(&mut self, step: Step, span: Span) {
        self.entries.push(Entry { labels: std::mem::take(&mut self.end), step, span });
    }
}

/// How functions and macros are written here, for those who wrote them some other way.
pub const DEFINITION_HINT: &str = "\
macros and functions are written like this:

MACRO clear(V)            FUNCTION twice          INCLUDE \"library.s\"
[A] V <- V - 1                Y <- X1 + X1
    IF V != 0 GOTO A      END
END

and used as `clear(Z1)` and `Y <- twice(X1)`";

impl Entry {
    /// Its labels, operands and arguments.
    pub fn size(&self) -> usize {
        self.labels.len()
            + match &self.step {
                Step::Op(op) => op.size(),
                Step::Macro(call) => call.arguments.len(),
                Step::Bracket(_) => 0,
            }
    }
}
