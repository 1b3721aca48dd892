//! Times `scheck grade` on a made-up class: 1,000 distinct submissions for multiplication.
//!
//! `cargo bench --bench grading` writes them to `target/tmp/class`. Arguments after `--` go to `scheck grade`,
//! and `SCHECK` names another binary to time.

use std::collections::BTreeSet;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use quickcheck::Gen;
use serde_json::Value;

const CLASS_SIZE: usize = 1000;
const SOLUTIONS: [&str; 5] = [
    include_str!("solutions/basic.s"),
    include_str!("solutions/macros.s"),
    include_str!("solutions/nested.s"),
    include_str!("solutions/shuttle.s"),
    include_str!("solutions/upwards.s"),
];
/// A slip puts one word of a group in place of another.
const CONFUSIONS: [&[&str]; 4] =
    [&["X1", "X2", "Y", "Z1", "Z2"], &["+", "-"], &["=", "!="], &["A", "B", "C", "D", "E"]];

/// Lines of words.
type Program = Vec<Vec<&'static str>>;

struct Student(Gen);

impl Student {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.0.choose(choices).expect("there are choices")
    }

    fn below(&mut self, count: usize) -> usize {
        self.pick(&(0..count).collect::<Vec<_>>())
    }

    /// One in twenty cannot be read, about a quarter have no slip, and the others one or two.
    fn submit(&mut self) -> String {
        let mut program: Program =
            self.pick(&SOLUTIONS).lines().map(|line| line.split_whitespace().collect()).collect();
        let kind = self.below(20);
        match kind {
            0 => {
                let line = self.below(program.len());
                program[line].insert(2, self.pick(&["<- <-", "@", "GOTO GOTO"]));
            }
            1..6 => self.restyle(&mut program),
            _ => (0..1 + kind % 2).for_each(|_| self.slip(&mut program)),
        }
        program.iter().map(|line| line.join(" ") + "\n").collect()
    }

    /// Changes the program and keeps its function.
    fn restyle(&mut self, program: &mut Program) {
        let pairs = [("X1", "X2"), ("Z1", "Z2"), ("Z1", "Z3")];
        for (a, b) in pairs.into_iter().filter(|_| self.pick(&[true, false])) {
            for word in program.iter_mut().flatten() {
                *word = if *word == a {
                    b
                } else if *word == b {
                    a
                } else {
                    word
                };
            }
        }
        let idle = self.pick(&["Z4 <- Z4 + 1", "Z4 <- Z4 - 1", "Y <- Y"]);
        program.insert(self.below(program.len()), vec![idle]);
    }

    fn slip(&mut self, program: &mut Program) {
        let line = self.below(program.len() - 1);
        match self.below(6) {
            0 => drop(program.remove(line)),
            1 => program.swap(line, line + 1),
            2 => program.insert(line, program[line].clone()),
            _ => {
                let group = |word| CONFUSIONS.into_iter().find(|group| group.contains(word));
                let candidates: Vec<_> =
                    program[line].iter().filter_map(|word| Some((*word, group(word)?))).collect();
                let Some(&(old, group)) = self.0.choose(&candidates) else { return };
                let new = self.pick(group);
                program[line].iter_mut().filter(|word| **word == old).for_each(|word| *word = new);
            }
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut student, mut class) = (Student(Gen::from_size_and_seed(1, 0)), BTreeSet::new());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("class");
    fs::create_dir_all(&folder)?;
    while class.len() < CLASS_SIZE {
        let text = student.submit();
        if class.insert(text.clone()) {
            fs::write(folder.join(format!("{:04}.s", class.len())), text)?;
        }
    }

    let mut grade = Command::new(std::env::var_os("SCHECK").unwrap_or(env!("CARGO_BIN_EXE_scheck").into()));
    grade.arg("grade").arg(&folder).args(["--spec", "multiply", "--json"]);
    grade.args(std::env::args().skip(1).filter(|argument| argument != "--bench"));
    let start = Instant::now();
    let output = grade.output()?;
    let seconds = start.elapsed().as_secs_f64();

    let grades: Value = serde_json::from_slice(&output.stdout)?;
    let rows = grades["results"].as_array().ok_or_else(|| grades.to_string())?;
    let count = |test: fn(&Value) -> bool| rows.iter().filter(|row| test(row)).count();
    println!("{} submissions in {seconds:.1} s: {}", rows.len(), grades["summary"]);
    println!("{} fail by never halting", count(|row| row["counterexample"]["kind"] == "never-halts"));
    println!("{} have a closed form", count(|row| row["computes"].is_string()));
    for row in rows.iter().filter(|row| row["verdict"] == "unknown") {
        println!("unknown: {} {}", row["file"], row["detail"]);
    }
    Ok(())
}
