//! Seeded choices.

use quickcheck::Gen;

/// A source of programs, mutants and inputs. The same seed gives the same ones.
pub struct Random(Gen);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(Gen::from_size_and_seed(1, seed))
    }

    /// Any number below the bound, which is positive, with equal chances.
    pub fn below(&mut self, bound: usize) -> usize {
        // quickcheck's own numbers favour the extremes, but its choice from a slice is uniform.
        const HEX: [u64; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        let digits = (bound.ilog2() / 4 + 4).min(16);
        ((0..digits).fold(0, |number, _| number << 4 | self.pick(&HEX)) % bound as u64) as usize
    }

    pub fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == 0
    }

    /// One of the choices, of which there is at least one.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.0.choose(choices).expect("there is a choice").clone()
    }
}
