//! Counting in S_n, where a number is a word in bijective base n.
//!
//! Symbols leave a word at its back and join one at its front, so moving a word keeps its order.

use super::assemble::Assembler;
use super::code::Place;
use super::registers::Role;
use crate::semantics::Base;
use crate::syntax::Name;
use crate::syntax::tree::{Op, Test};

impl Assembler<'_> {
    /// Jumps on the last symbol, or goes on if the word is empty. Returns each symbol with its place.
    fn cases(&mut self, word: &Name) -> Vec<(u32, Place)> {
        let cases: Vec<_> = self.base.symbols().map(|symbol| (symbol, self.new_place())).collect();
        for &(symbol, place) in &cases {
            self.jump_if(Test::Ends(word.clone(), symbol), place);
        }
        cases
    }

    /// Empties a word onto the front of the others.
    fn pour(&mut self, from: &Name, onto: &[&Name]) {
        let (head, done) = (self.here(), self.new_place());
        let cases = self.cases(from);
        self.goto(done);
        for (symbol, place) in cases {
            self.mark(place);
            self.push(Op::DropLast(from.clone()));
            onto.iter().for_each(|&word| self.push(Op::Prepend(word.clone(), symbol)));
            self.goto(head);
        }
        self.mark(done);
    }

    pub fn copy_word(&mut self, to: &Name, from: &Name) {
        let carry = self.registers.reserved(Role::Carry);
        self.clear(to);
        self.pour(from, &[to, &carry]);
        self.pour(&carry, &[from]);
    }

    pub fn increment_word(&mut self, word: &Name) {
        if self.base == Base::UNARY {
            return self.push(Op::Prepend(word.clone(), 1));
        }
        let (carry, last) = (self.registers.reserved(Role::Carry), self.base.size());
        let (head, rest) = (self.here(), self.new_place());
        let cases = self.cases(word);
        self.push(Op::Prepend(carry.clone(), 1));
        self.goto(rest);
        for (symbol, place) in cases {
            self.mark(place);
            self.push(Op::DropLast(word.clone()));
            self.push(Op::Prepend(carry.clone(), symbol % last + 1));
            self.goto(if symbol == last { head } else { rest });
        }
        self.rejoin(rest, word, &carry);
    }

    pub fn decrement_word(&mut self, word: &Name) {
        if self.base == Base::UNARY {
            return self.push(Op::DropLast(word.clone()));
        }
        let carry = self.registers.reserved(Role::Carry);
        let (head, borrow, rest) = (self.here(), self.new_place(), self.new_place());
        let cases = self.cases(word);
        self.goto(rest);
        for (symbol, place) in cases {
            self.mark(place);
            self.push(Op::DropLast(word.clone()));
            if symbol == 1 {
                // s1 becomes s_n by borrowing, or vanishes if it is the first symbol.
                self.jump_on(word, borrow);
            } else {
                self.push(Op::Prepend(carry.clone(), symbol - 1));
            }
            self.goto(rest);
        }
        self.mark(borrow);
        self.push(Op::Prepend(carry.clone(), self.base.size()));
        self.goto(head);
        self.rejoin(rest, word, &carry);
    }

    /// `word := word ++ carry`, from this place on.
    fn rejoin(&mut self, place: Place, word: &Name, carry: &Name) {
        self.mark(place);
        self.pour(word, &[carry]);
        self.pour(carry, &[word]);
    }
}
