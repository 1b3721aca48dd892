//! The commands that show a counterexample again.

use std::path::PathBuf;

use super::args::Loading;
use crate::claims::Failure;
use crate::problem::Problem;
use crate::report::value;
use crate::semantics::Int;
use crate::syntax::Minus;

/// The programs as the user named them, and how they are read.
#[derive(Clone, Copy)]
pub struct Replay<'a> {
    pub paths: &'a [PathBuf],
    pub loading: &'a Loading,
}

impl Replay<'_> {
    /// For each program, the command that traces it on these inputs.
    pub fn commands(self, problem: &Problem, inputs: &[Int], failure: &Failure) -> Vec<String> {
        let limit = match failure {
            Failure::Invariant { steps, .. } => format!(" --max-steps {steps}"),
            Failure::Clause { .. } | Failure::Differ(_) => String::new(),
        };
        (0..self.paths.len()).map(|program| self.command(problem, program, inputs) + &limit).collect()
    }

    fn command(self, problem: &Problem, program: usize, inputs: &[Int]) -> String {
        let (machine, name) = (&problem.loaded.machines[program], self.paths[program].to_string_lossy());
        let file = if name.len() > 1 && name.starts_with('-') { format!("./{name}") } else { name.into() };
        let mut words = vec!["scheck".into(), "run".into(), file];
        words.extend(
            machine.inputs.iter().zip(inputs).map(|(&var, value)| value::argument(machine, var, value)),
        );
        let mut options = problem.signature(program);
        options.extend(self.loading.lang.map(|language| ("lang", language.extension().into())));
        options.extend((self.loading.minus == Minus::Truncated).then(|| ("minus", "truncated".into())));
        options.extend(self.loading.functions.iter().map(|file| ("functions", file.clone())));
        words.extend(options.into_iter().flat_map(|(option, value)| [format!("--{option}"), value]));
        words.extend(self.loading.expand.then(|| "--expand".into()));
        words.push("--trace".into());
        words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
    }
}

fn shell_word(word: &str) -> String {
    // shlex quotes commas, which no shell needs outside braces.
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./,".contains(c));
    if is_plain { word.into() } else { shlex::try_quote(word).map_or_else(|_| word.into(), Into::into) }
}
