//! Böhm and Jacopini's construction: jumps become one loop over a program counter.
//!
//! Basic WHILE can only count a constant out, so a counter held in one variable would make the output
//! quadratic. It is held as digits instead, one variable each. Dispatching uses the digits up, and a jump
//! counts them out again. The first digit counts from 1, so that leaving them all at 0 halts.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;
use std::rc::Rc;
use std::vec::IntoIter;

use super::code::{Code, Kind, Origin, Place, Step, Unit};
use super::registers::{Registers, Role};
use crate::syntax::Name;

const RADIX: usize = 8;
/// A case goes on past at most this many conditional jumps.
const MAX_TESTS: usize = 3;

/// The same program, without marks and jumps.
pub(super) fn without_jumps(mut unit: Unit, registers: &mut Registers) -> Code {
    let mut code = std::mem::take(&mut unit.code);
    let targets: BTreeSet<Place> = code.iter().filter_map(target).collect();
    code.retain(|step| !matches!(step.kind, Kind::Mark(place) if !targets.contains(&place)));
    if targets.is_empty() {
        return code;
    }
    let (mut cases, numbers) = Cutter { steps: code.into_iter().peekable(), unit, entries: Vec::new() }.cut();
    let width = (cases.len() - 1).max(1).ilog(RADIX) + 1;
    let counter = Counter {
        digits: (0..width).map(|_| registers.fresh()).collect(),
        selector: registers.reserved(Role::Then),
        numbers,
        origin: cases[0][0].origin.clone(),
    };
    cases.iter_mut().for_each(|case| counter.replace_jumps(case));
    let first = &counter.digits[0];
    let body = counter.dispatch(0, cases);
    let kinds =
        [Kind::Increment(first.clone()), Kind::While { before: Vec::new(), test: first.clone(), body }];
    kinds.map(|kind| kind.from(&counter.origin)).into()
}

/// Where the step may jump to.
fn target(step: &Step) -> Option<Place> {
    match &step.kind {
        Kind::Goto(place) => Some(*place),
        Kind::If { then, otherwise, .. } => {
            [then, otherwise].into_iter().find_map(|code| target(code.last()?))
        }
        _ => None,
    }
}

/// Cuts code into cases, each entered only at its start and ended by a jump on every path that does not halt.
struct Cutter {
    steps: Peekable<IntoIter<Step>>,
    unit: Unit,
    /// The places of the case that starts next.
    entries: Vec<Place>,
}

impl Cutter {
    /// The cases, and the number of the one at each place. A place at the end has none.
    fn cut(mut self) -> (Vec<Code>, BTreeMap<Place, usize>) {
        let (mut cases, mut numbers) = (Vec::new(), BTreeMap::new());
        while let Some(step) = self.steps.peek() {
            if let Kind::Mark(place) = step.kind {
                self.entries.push(place);
                self.steps.next();
                continue;
            }
            let is_reachable = cases.is_empty() || !self.entries.is_empty();
            numbers.extend(self.entries.drain(..).map(|place| (place, cases.len())));
            let case = self.stretch(MAX_TESTS);
            if is_reachable {
                cases.push(case);
            }
        }
        (cases, numbers)
    }

    fn stretch(&mut self, tests: usize) -> Code {
        let mut code = Vec::new();
        while let Some(mut step) = self.steps.next_if(|step| !matches!(step.kind, Kind::Mark(_))) {
            let jumps = target(&step).is_some();
            if jumps && let Kind::If { then, otherwise, spent, .. } = &mut step.kind {
                let jumps_if_nonzero = then.last().and_then(target).is_some();
                // What follows the test may use its scratch variable again, and jump with a value in it.
                *spent &= jumps_if_nonzero;
                let onward = if jumps_if_nonzero { otherwise } else { then };
                if tests > 1 {
                    onward.extend(self.stretch(tests - 1));
                } else {
                    let next = self.unit.new_place();
                    self.entries.push(next);
                    onward.push(Kind::Goto(next).from(&step.origin));
                }
            }
            code.push(step);
            if jumps {
                return code;
            }
        }
        if let Some(Step { kind: Kind::Mark(place), origin }) = self.steps.peek() {
            code.push(Kind::Goto(*place).from(origin));
        }
        code
    }
}

struct Counter {
    /// The most significant first.
    digits: Vec<Name>,
    /// Takes over the digit that is being dispatched on, since a case sets the digits again.
    selector: Name,
    numbers: BTreeMap<Place, usize>,
    origin: Rc<Origin>,
}

impl Counter {
    fn weight(&self, level: usize) -> usize {
        RADIX.pow((self.digits.len() - 1 - level) as u32)
    }

    fn replace_jumps(&self, code: &mut Code) {
        match code.pop() {
            Some(Step { kind: Kind::Goto(place), origin }) => {
                let Some(number) = self.numbers.get(&place) else { return };
                for (level, digit) in self.digits.iter().enumerate() {
                    let value = number / self.weight(level) % RADIX + usize::from(level == 0);
                    code.extend((0..value).map(|_| Kind::Increment(digit.clone()).from(&origin)));
                }
            }
            Some(mut last) => {
                if let Kind::If { then, otherwise, .. } = &mut last.kind {
                    self.replace_jumps(then);
                    self.replace_jumps(otherwise);
                }
                code.push(last);
            }
            None => {}
        }
    }

    /// Runs the case that the digits from this level on select.
    fn dispatch(&self, level: usize, mut cases: Vec<Code>) -> Code {
        if level > 0 && cases.len() == 1 {
            return cases.remove(0);
        }
        let step = |kind: Kind| kind.from(&self.origin);
        let (digit, selector) = (&self.digits[level], &self.selector);
        let mut groups = Vec::new();
        let mut rest = cases.into_iter().peekable();
        while rest.peek().is_some() {
            groups.push(self.dispatch(level + 1, rest.by_ref().take(self.weight(level)).collect()));
        }
        let mut code = groups.pop().unwrap_or_default();
        if groups.is_empty() {
            code.splice(0..0, (level == 0).then(|| step(Kind::Clear(digit.clone()))));
            return code;
        }
        let mut lower = Kind::Clear(selector.clone());
        for otherwise in groups.into_iter().rev() {
            code.insert(0, step(lower));
            code = vec![step(Kind::If { test: selector.clone(), spent: true, then: code, otherwise })];
            lower = Kind::Decrement(selector.clone());
        }
        let select = [
            Some(Kind::Copy { to: selector.clone(), from: digit.clone() }),
            (level == 0).then_some(lower),
            Some(Kind::Clear(digit.clone())),
        ];
        select.into_iter().flatten().map(step).chain(code).collect()
    }
}
