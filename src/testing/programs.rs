//! Random programs in every language.
//!
//! Jumps that are all random make programs that stop at once or never. So most loops here count a variable
//! down, and a few stray jumps and assignments spoil some of them.

use std::collections::BTreeMap;

use super::Random;
use crate::semantics::{Comparison, Function};
use crate::syntax::tree::{Body, Item, Listing, Op, Statement, StatementKind, Target, Term, Test};
use crate::syntax::{Label, Language, Name, Program};

/// What kind of program to make. It has two inputs, and any words are over two symbols.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Roughly its number of instructions.
    pub size: usize,
    /// Whether it may use built-in macros and functions of its own.
    pub macros: bool,
}

/// Of loops and branches inside one another.
const MAX_DEPTH: usize = 3;
const LETTERS: [char; 2] = ['a', 'b'];

impl Random {
    /// Some of these programs never halt on some inputs.
    pub fn program(&mut self, language: Language, shape: Shape) -> Program {
        if language == Language::Mu {
            return self.mu_program(shape.size);
        }
        let mut functions = BTreeMap::new();
        if shape.macros && matches!(language, Language::S | Language::Sn | Language::Sigma) {
            for name in ["f", "g"].into_iter().take(self.below(3)) {
                let callees = functions.keys().cloned().collect();
                let mut author = Author::new(self, language, true, callees);
                functions.insert(name.to_owned(), (author.listing(3), author.called));
            }
        }
        let mut author = Author::new(self, language, shape.macros, functions.keys().cloned().collect());
        let body = match language {
            Language::While | Language::Loop => Body::Block(author.whole_block(shape.size)),
            _ => Body::Listing(author.listing(shape.size)),
        };
        // A tree holds only the functions that it calls.
        let mut called = author.called;
        let mut program = Program::new(format!("random.{}", language.extension()), language, body);
        while let Some(name) = called.pop() {
            if let Some((listing, callees)) = functions.remove(&name) {
                called.extend(callees);
                program.functions.insert(name, listing);
            }
        }
        program
    }
}

struct Author<'a> {
    random: &'a mut Random,
    language: Language,
    macros: bool,
    /// The output comes first.
    variables: Vec<Name>,
    callees: Vec<String>,
    called: Vec<String>,
    /// Until `listing` ends, a jump's number is the index of its target.
    ops: Vec<Op>,
}

impl<'a> Author<'a> {
    fn new(random: &'a mut Random, language: Language, macros: bool, callees: Vec<String>) -> Author<'a> {
        let locals = [1, 2]
            .map(|n| if language.marks_inputs() { Name::indexed('Z', n) } else { language.input(n + 2) });
        let variables =
            [language.output(), language.input(1), language.input(2)].into_iter().chain(locals).collect();
        Author { random, language, macros, variables, callees, called: Vec::new(), ops: Vec::new() }
    }

    fn variable(&mut self) -> Name {
        self.random.pick(&self.variables)
    }

    /// Mostly the output or another variable that no loop around is counting on.
    fn victim(&mut self, counters: &[Name]) -> Name {
        let mut choices = [&self.variables[..], &self.variables[..1]].concat();
        if !self.random.one_in(12) {
            choices.retain(|name| !counters.contains(name));
        }
        self.random.pick(&choices)
    }

    /// Mostly an input, since the others are often 0.
    fn counter(&mut self, counters: &[Name]) -> Name {
        let mut choices = [&self.variables[..], &self.variables[1..3], &self.variables[1..3]].concat();
        choices.retain(|name| !counters.contains(name));
        self.random.pick(&choices)
    }

    fn term(&mut self, depth: usize) -> Term {
        use Function::*;
        let parts = |author: &mut Self, count| (0..count).map(|_| author.term(depth - 1)).collect();
        match self.random.below(if depth == 0 { 3 } else { 12 }) {
            0 => Term::constant(self.random.below(4)),
            1..=3 => Term::Var(self.variable()),
            4 if !self.callees.is_empty() => {
                let (name, count) = (self.random.pick(&self.callees), 1 + self.random.below(2));
                self.called.push(name.clone());
                Term::Call(name, parts(self, count))
            }
            5 => {
                let library = [Min, Max, Gcd, Lcm, Isqrt, Log2, Prime, Pair, Left, Right];
                let function = self.random.pick(&library);
                Term::Apply(function, parts(self, function.arity()))
            }
            6 if self.language == Language::S && self.random.one_in(2) => {
                Term::binary(Sub, self.term(depth - 1), Term::Var(self.variable()))
            }
            _ => Term::Apply(self.random.pick(&[Add, Add, Monus, Monus, Mul, Div, Mod]), parts(self, 2)),
        }
    }

    fn test(&mut self, depth: usize) -> Test {
        use Comparison::*;
        match self.random.below(if depth == 0 { 1 } else { 8 }) {
            5 => Test::Not(Box::new(self.test(depth - 1))),
            6 => Test::And(vec![self.test(depth - 1), self.test(depth - 1)]),
            7 => Test::Or(vec![self.test(depth - 1), self.test(depth - 1)]),
            _ => {
                let comparison = self.random.pick(&[Equal, NotEqual, Less, AtMost, Greater, AtLeast]);
                Test::Compare(comparison, Term::Var(self.variable()), self.term(depth.min(1)))
            }
        }
    }

    /// A value that the language can assign to the variable.
    fn value(&mut self, to: &Name) -> Term {
        use Language::*;
        let (other, constant) = (self.variable(), Term::constant(self.random.below(3)));
        match (self.language, self.random.below(8)) {
            (S | While, 0..=3) if self.macros => self.term(2),
            (Sn | Sigma, 0) if self.macros && !self.callees.is_empty() => {
                let name = self.random.pick(&self.callees);
                self.called.push(name.clone());
                Term::Call(name, vec![Term::Var(other), Term::Var(self.variable())])
            }
            (While | Sigma | Urm | Sn | Emulator, 1) => Term::constant(0),
            (Sigma | Urm | Sn | Emulator, 2) => Term::Var(other),
            (While, 2) => Term::successor(&other),
            (While, 3) => Term::predecessor(&other),
            (Loop | Goto, 0..=3) => {
                Term::binary(self.random.pick(&[Function::Add, Function::Monus]), Term::Var(other), constant)
            }
            (language, 4) if language != Urm => Term::predecessor(to),
            _ => Term::successor(to),
        }
    }

    /// It ends by adding a variable to the output, or most of its work would not show.
    fn whole_block(&mut self, size: usize) -> Vec<Statement> {
        let mut block = self.block(size.saturating_sub(3).max(1), &mut Vec::new());
        let output = self.language.output();
        let last = self.counter(std::slice::from_ref(&output));
        let pass = [(Term::predecessor(&last), last.clone()), (Term::successor(&output), output)];
        let pass = pass.map(|(value, name)| Statement::new(StatementKind::Assign(name, value)));
        block.push(Statement::new(StatementKind::While(Test::is_nonzero(&last), pass.into())));
        block
    }

    fn block(&mut self, mut size: usize, counters: &mut Vec<Name>) -> Vec<Statement> {
        let mut block = Vec::new();
        while size > 0 {
            let inner = if counters.len() < MAX_DEPTH && size > 2 && self.random.one_in(2) {
                1 + self.random.below((size - 2).min(8))
            } else {
                0
            };
            size -= if inner == 0 { 1 } else { inner + 2 };
            block.push(Statement::new(if inner == 0 {
                let name = self.victim(counters);
                StatementKind::Assign(name.clone(), self.value(&name))
            } else {
                self.compound(inner, counters)
            }));
        }
        block
    }

    fn compound(&mut self, size: usize, counters: &mut Vec<Name>) -> StatementKind {
        let counter = self.counter(counters);
        counters.push(counter.clone());
        let mut body = self.block(size, counters);
        counters.pop();
        if self.language == Language::Loop && self.random.one_in(2) {
            return StatementKind::Loop(Term::Var(counter), body);
        }
        if self.macros && self.random.one_in(2) {
            let otherwise = body.split_off(1 + self.random.below(body.len()));
            return StatementKind::If(self.test(1), body, otherwise);
        }
        if !self.random.one_in(15) {
            let lower = StatementKind::Assign(counter.clone(), Term::predecessor(&counter));
            body.insert(self.random.below(body.len() + 1), Statement::new(lower));
        }
        let test = match self.macros && self.random.one_in(2) {
            true => Test::Compare(Comparison::Greater, Term::Var(counter), self.term(0)),
            false => Test::is_nonzero(&counter),
        };
        StatementKind::While(test, body)
    }

    fn listing(&mut self, size: usize) -> Listing {
        let mut strays = Vec::new();
        self.stretch(size.max(1), &mut Vec::new(), &mut strays);
        let length = self.ops.len();
        for index in strays {
            let from = if self.random.one_in(4) { 0 } else { index + 1 };
            let to = from + self.random.below(length + 1 - from);
            self.aim(index..index + 1, to);
        }
        if self.language == Language::Sigma {
            self.ops.push(Op::Skip);
        }
        let mut items: Vec<Item> = self.ops.drain(..).map(Item::new).collect();
        let letter = if self.language.marks_inputs() { 'A' } else { 'L' };
        for index in 0..items.len() {
            let Some(&Target::Number(to)) = items[index].op.target() else { continue };
            let target = match (self.language, items.get_mut(to)) {
                (Language::Ram | Language::Urm, item) => {
                    Target::Number(if item.is_some() { to + 1 } else { 0 })
                }
                (language, None) => Target::Label(language.label("E")),
                (_, Some(item)) => {
                    item.labels = vec![Label::indexed(letter, to + 1)];
                    Target::Label(item.labels[0].clone())
                }
            };
            if let Op::If(_, old) | Op::Goto(old) = &mut items[index].op {
                *old = target;
            }
        }
        Listing { items, end: Vec::new() }
    }

    /// Adds about `size` instructions, and notes the jumps among them that may lead anywhere.
    fn stretch(&mut self, size: usize, counters: &mut Vec<Name>, strays: &mut Vec<usize>) {
        let end = self.ops.len() + size;
        while self.ops.len() < end {
            let left = end - self.ops.len();
            if counters.len() < MAX_DEPTH && left > 3 && self.random.one_in(2) {
                let size = 1 + self.random.below((left - 3).min(10));
                self.counting_loop(size, counters, strays);
            } else if self.random.one_in(7) {
                strays.push(self.ops.len());
                let test = self.stray_test();
                self.ops.push(Op::If(test, Target::Number(0)));
            } else {
                let op = self.action(counters);
                self.ops.push(op);
            }
        }
    }

    fn symbol(&mut self) -> u32 {
        self.random.pick(&[1, 2])
    }

    fn word_variable(&mut self) -> Name {
        Name::indexed('P', 1 + self.random.below(2))
    }

    fn action(&mut self, counters: &[Name]) -> Op {
        let name = self.victim(counters);
        match (self.language, self.random.below(10)) {
            (Language::PostTuring, 0..=2) => Op::Left,
            (Language::PostTuring, 3..=5) => Op::Right,
            (Language::PostTuring, _) => Op::Print(self.random.pick(&[0, 1, 2])),
            (Language::Sn, 0..=3) if self.macros => Op::Assign(name.clone(), self.value(&name)),
            (Language::Sn, 4) => Op::DropLast(name),
            (Language::Sn, _) => Op::Prepend(name, self.symbol()),
            (Language::Sigma, 0..=2) => Op::Append(self.word_variable(), self.random.pick(&LETTERS)),
            (Language::Sigma, 3) => match self.random.below(3) {
                0 => Op::Assign(self.word_variable(), Term::constant(0)),
                1 => Op::Assign(self.word_variable(), Term::Var(self.word_variable())),
                _ => Op::DropFirst(self.word_variable()),
            },
            _ => Op::Assign(name.clone(), self.value(&name)),
        }
    }

    fn stray_test(&mut self) -> Test {
        let name = self.variable();
        match self.language {
            Language::S if self.macros => self.test(1),
            Language::Ram | Language::Goto => Test::is_zero(&name),
            Language::Urm => Test::Compare(Comparison::Equal, Term::Var(name), Term::Var(self.variable())),
            Language::PostTuring => Test::Scans(self.random.pick(&[0, 1, 2])),
            Language::Sn => Test::Ends(name, self.symbol()),
            Language::Sigma if self.random.one_in(2) => {
                Test::Begins(self.word_variable(), self.random.pick(&LETTERS))
            }
            _ => Test::is_nonzero(&name),
        }
    }

    /// Points the jumps among these instructions at an index.
    fn aim(&mut self, jumps: std::ops::Range<usize>, to: usize) {
        for op in &mut self.ops[jumps] {
            if let Op::If(_, target) | Op::Goto(target) = op {
                *target = Target::Number(to);
            }
        }
    }

    /// Adds a jump that is always taken, and returns where it is.
    fn goto(&mut self, to: usize) -> std::ops::Range<usize> {
        use Language::*;
        let (start, target) = (self.ops.len(), Target::Number(to));
        let spare = if self.language.marks_inputs() { Name::indexed('Z', 3) } else { self.language.input(5) };
        let jump = |test| Op::If(test, target.clone());
        match self.language {
            Ram => self.ops.push(jump(Test::is_zero(&spare))),
            Urm => self.ops.push(jump(Test::Compare(
                Comparison::Equal,
                Term::Var(spare.clone()),
                Term::Var(spare),
            ))),
            S if !self.macros => self.ops.extend([Op::increment(&spare), jump(Test::is_nonzero(&spare))]),
            Sn if !self.macros => {
                self.ops.extend([
                    Op::DropLast(spare.clone()),
                    Op::Prepend(spare.clone(), 1),
                    jump(Test::Ends(spare, 1)),
                ]);
            }
            PostTuring if !self.macros => self.ops.extend([0, 1, 2].map(|symbol| jump(Test::Scans(symbol)))),
            _ => self.ops.push(Op::Goto(target)),
        }
        start..self.ops.len()
    }

    fn counting_loop(&mut self, size: usize, counters: &mut Vec<Name>, strays: &mut Vec<usize>) {
        use Language::*;
        let (counter, head) = (self.counter(counters), self.ops.len());
        // Each test says that the loop is over or, if `goes_on`, that it is not.
        let (tests, goes_on, progress) = match self.language {
            Ram | Goto => (vec![Test::is_zero(&counter)], false, Op::decrement(&counter)),
            Urm => {
                let limit = Term::Var(self.variable());
                (
                    vec![Test::Compare(Comparison::Equal, Term::Var(counter.clone()), limit)],
                    false,
                    Op::increment(&counter),
                )
            }
            PostTuring => {
                (vec![Test::Scans(1), Test::Scans(2)], true, self.random.pick(&[Op::Left, Op::Right]))
            }
            Sn => (
                [1, 2].map(|symbol| Test::Ends(counter.clone(), symbol)).into(),
                true,
                Op::DropLast(counter.clone()),
            ),
            Sigma if self.random.one_in(3) => {
                let word = self.word_variable();
                (LETTERS.map(|letter| Test::Begins(word.clone(), letter)).into(), true, Op::DropFirst(word))
            }
            _ => (vec![Test::is_nonzero(&counter)], true, Op::decrement(&counter)),
        };
        let jumps = |to| tests.iter().map(move |test| Op::If(test.clone(), Target::Number(to)));
        let tests_last = goes_on && self.random.one_in(3);
        let mut exit = head..head;
        if !tests_last {
            self.ops.extend(jumps(0));
            exit = head..self.ops.len();
            if goes_on {
                let (entry, leave) = (exit, self.goto(0));
                self.aim(entry, leave.end);
                exit = leave;
            }
        }
        counters.push(counter);
        self.stretch(size, counters, strays);
        counters.pop();
        if !self.random.one_in(15) {
            self.ops.push(progress);
        }
        if tests_last {
            self.ops.extend(jumps(head));
        } else {
            self.goto(head);
        }
        self.aim(exit, self.ops.len());
    }
}
