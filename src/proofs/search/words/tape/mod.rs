//! Tape programs whose head goes back and forth, such as the one that copies a word.
//!
//! At the outer loops the tape takes only a few shapes. The output that each shape leads to is
//! guessed from runs, and all of the guesses are proved together by induction.

mod shape;
mod ways;

use std::collections::BTreeSet;

use super::guess::Guesser;
use super::samples::Dice;
use super::terms::of;
use super::vocabulary::{Point, Samples, Vocabulary};
use crate::proofs::kernel::{Cite, Lemma, Rule};
use crate::proofs::search::explorer::Explorer;
use crate::proofs::search::invariants::{Edge, lexicographic_variants};
use crate::proofs::search::walk::close;
use crate::proofs::{LoopNote, NoteKind};
use crate::semantics::{Base, Function, Int, Interpreter, Line, Outcome, Reading};
use crate::symbolic::trace::trace;
use crate::symbolic::{Facts, Formula, State, Symbol, Term, Valuation};
use shape::{GHOSTS, Keeps, Shape, WORDS, base_of_ghost};
use ways::Way;

const MAX_SHAPES: usize = 48;
const SAMPLES: usize = 48;
const MAX_STEPS: u64 = 200_000;

/// A shape, the output that it leads to, and its ways.
struct Place {
    shape: Shape,
    output: Term,
    /// Each with where it comes to, unless it halts.
    ways: Vec<(Way, Option<Arrival>)>,
}

/// The index of a place, and the values of its ghosts.
type Arrival = (usize, Vec<Term>);

impl Explorer<'_> {
    /// The heads of the loops on a tape that have others inside.
    pub fn shuttles(&self) -> BTreeSet<Line> {
        let loops = self.flow.loops();
        let nests = loops
            .iter()
            .filter(|outer| loops.iter().any(|it| it.head != outer.head && outer.contains(it.head)));
        nests.filter(|_| self.machine().tape.is_some()).map(|outer| outer.head).collect()
    }

    /// A rule that takes such a program from its start to its end, and what it says of the loops.
    pub fn across_tape(&self) -> Option<(Rule, Vec<LoopNote>)> {
        let (machine, mut cuts) = (self.machine(), self.shuttles());
        if cuts.is_empty() || self.focus.steps || machine.inputs.len() > WORDS {
            return None;
        }
        for head in self.flow.loops().iter().map(|found| found.head) {
            if !cuts.contains(&head) && self.crossing(head).is_none_or(|it| it.summary.borrow().is_none()) {
                cuts.insert(head);
            }
        }
        let (lemma, places) = [Keeps::Blanks, Keeps::Runs].into_iter().find_map(|keeps| {
            let places = self.places(&cuts, keeps)?;
            Some((self.prove_places(&places)?, places))
        })?;
        let input = |index: usize| {
            if index < machine.inputs.len() { Term::input(index) } else { Term::zero() }
        };
        let notes = places[1..].iter().filter_map(|place| self.shape_note(place)).collect();
        Some((Rule::Use { lemma, ghosts: (0..GHOSTS).map(input).collect() }, notes))
    }

    /// The start comes first.
    fn places(&self, cuts: &BTreeSet<Line>, keeps: Keeps) -> Option<Vec<Place>> {
        let machine = self.machine();
        let inputs =
            |var| machine.inputs.iter().position(|input| *input == var).map_or(Term::zero(), Term::ghost);
        let values = machine.vars().map(|var| (Symbol::Var(var), inputs(var))).collect();
        let (mut shapes, mut places) = (vec![Shape { line: Line::FIRST, values }], Vec::new());
        while let Some(shape) = shapes.get(places.len()).cloned() {
            let output = self.guessed_output(&shape);
            trace!(1, "{shape:?} leads to {output:?}");
            let (output, mut ways) = (output?, Vec::new());
            for way in self.ways_from(&shape, cuts)? {
                if way.end.line == machine.terminal() {
                    ways.push((way, None));
                    continue;
                }
                let (general, ghosts) =
                    way.end.generalised(machine.tape?, machine.alphabet.as_ref()?, keeps)?;
                let index = shapes.iter().position(|known| *known == general).unwrap_or(shapes.len());
                shapes.extend((index == shapes.len()).then_some(general));
                ways.push((way, Some((Some(index).filter(|index| *index < MAX_SHAPES)?, ghosts))));
            }
            places.push(Place { shape, output, ways });
        }
        Some(places)
    }

    fn guessed_output(&self, shape: &Shape) -> Option<Term> {
        let (machine, alphabet) = (self.machine(), self.machine().alphabet.as_ref()?);
        let (interpreter, mut dice) = (Interpreter::new(machine), Dice::new());
        let rows: Vec<Vec<Int>> = (0..SAMPLES)
            .map(|_| (0..GHOSTS).map(|it| dice.value(base_of_ghost(alphabet, it))).collect())
            .collect();
        let points = rows.iter().map(|row| -> Point { Box::new(|symbol| symbol.ghost_in(row)) });
        let samples = Samples { points: points.collect(), definitions: &[] };
        let output = |point: &Point| {
            let mut snapshot = machine.start(&[]);
            snapshot.line = shape.line;
            for var in machine.vars() {
                let value = shape.values.get(&Symbol::Var(var)).cloned().unwrap_or_else(Term::zero);
                snapshot.values[var.index()] = Valuation::new(point, &[]).value(&value)?;
            }
            let progress = interpreter.run(&mut snapshot, MAX_STEPS, self.prover().deadline());
            (progress.outcome == Outcome::Halted).then(|| snapshot.values[machine.output.index()].clone())
        };
        let outputs: Vec<Int> = samples.points.iter().map(output).collect::<Option<_>>()?;
        let reading = |base| if base == Base::UNARY { Reading::Number } else { Reading::WordAndNumber };
        let leaves = (0..GHOSTS)
            .filter(|&index| shape.has(index))
            .map(|it| (Term::ghost(it), reading(base_of_ghost(alphabet, it))));
        let vocabulary = Vocabulary::new(alphabet.base(), &leaves.collect::<Vec<_>>(), &samples);
        Guesser::new(&vocabulary).explain(&outputs, reading(alphabet.base()), 1)
    }

    fn variants(&self, places: &[Place]) -> Option<Vec<Vec<Term>>> {
        let (base, mut edges) = (self.machine().alphabet.as_ref()?.base(), Vec::new());
        for (from, place) in places.iter().enumerate() {
            let absent = (0..GHOSTS)
                .filter(|&index| !place.shape.has(index))
                .map(|index| Formula::zero(&Term::ghost(index)));
            let absent = Facts::of(&Formula::and(absent));
            for (way, (to, ghosts)) in place.ways.iter().filter_map(|(way, next)| Some((way, next.as_ref()?)))
            {
                let state = State::of_ghosts(ghosts);
                edges.push(Edge {
                    from,
                    to: *to,
                    facts: absent.and(&way.guard),
                    state,
                    examples: Vec::new(),
                });
            }
        }
        let lengths: Vec<Term> =
            (0..WORDS).map(|index| of(Function::Len(base), &Term::ghost(index))).collect();
        let sums = (0..WORDS)
            .flat_map(|index| (0..index).map(move |other| (index, other)))
            .map(|(a, b)| &lengths[a] + &lengths[b]);
        let measures: Vec<Term> =
            lengths.iter().cloned().chain(sums).chain((WORDS..GHOSTS).map(Term::ghost)).collect();
        lexicographic_variants(self.prover(), places.len(), &edges, &measures, &[]).ok()
    }

    /// Proves that each place leads to its output, and cites the first.
    fn prove_places(&self, places: &[Place]) -> Option<Cite> {
        let machine = self.machine();
        let lemma = |(place, variant): (&Place, Vec<Term>)| {
            let values = [(Symbol::Var(machine.output), place.output.clone())].into();
            let absent = |symbol: Symbol| (!place.shape.has(symbol.ghost()?)).then(Term::zero);
            let variant = variant.iter().map(|term| term.substitute(&absent)).collect();
            Lemma {
                variant,
                ..self.between(&place.shape, &Shape { line: machine.terminal(), values }, self.forgetting())
            }
        };
        let mut attempt =
            self.kernel.attempt(places.iter().zip(self.variants(places)?).map(lemma).collect()).ok()?;
        for place in places {
            for (way, next) in &place.ways {
                let again = next.clone().map(|(index, ghosts)| Rule::Use { lemma: Cite::Own(index), ghosts });
                let mut rules = [Rule::Split(way.guard.clone()), way.rule.clone()].into_iter().chain(again);
                rules.try_for_each(|rule| attempt.apply(rule)).ok()?;
                close(&mut attempt).ok()?;
            }
            attempt.apply(Rule::Absurd).ok()?;
        }
        attempt.into_lemmas().ok()?.first().copied()
    }

    fn shape_note(&self, place: &Place) -> Option<LoopNote> {
        let phrase = self.phrase();
        let value =
            |(symbol, value): (&Symbol, &Term)| phrase.formula(&Formula::Zero(&Term::from(*symbol) - value));
        let tape: Vec<String> = place.shape.values.iter().map(value).collect();
        let output = &self.machine().variable(self.machine().output).name;
        let text = format!("if {}: halts with {output} = {}", tape.join(" and "), phrase.term(&place.output));
        self.note(place.shape.line, NoteKind::Summary, text)
    }
}
