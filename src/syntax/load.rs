//! From sources and options to machines and a claim.

use serde::{Deserialize, Serialize};

use super::tree::Program;
use super::{Diagnostic, Errors, Files, Language, Source};
use crate::claims::Claim;
use crate::semantics::{Alphabet, Machine, Span};

/// What S's `-` means, where it is not `V - 1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Minus {
    /// It runs forever rather than go negative.
    #[default]
    Partial,
    Truncated,
}

/// How to read programs. Texts are as on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Detected for each file unless given.
    pub lang: Option<Language>,
    /// `3`, `ab` or `a,b`.
    pub alphabet: Option<String>,
    /// `2` or `X1,Y,Z3`.
    pub inputs: Option<String>,
    /// Where nothing says which the inputs are, there are at least this many.
    pub least_inputs: usize,
    pub output: Option<String>,
    pub minus: Minus,
    /// Paths of further files whose functions and macros the programs may use.
    pub functions: Vec<String>,
    /// Variables that the first machine must have, such as those of `--set`. See `Loaded::named`.
    pub variables: Vec<String>,
}

/// Everything that a command reads. With `Files::recorded`, it determines what is loaded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    pub programs: Vec<Source>,
    pub specs: Vec<Source>,
    /// One clause each.
    pub claims: Vec<String>,
    pub options: Options,
}

/// Trees, which may be replaced or added to before they are lowered.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub programs: Vec<Program>,
    /// Present when a program works on words, or one was given.
    pub alphabet: Option<Alphabet>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Loaded {
    /// One for each program, all with the same number of inputs.
    pub machines: Vec<Machine>,
    /// Resolved against the first machine.
    pub claim: Claim,
    /// Where each of the claim's definitions was written.
    pub lets: Vec<Let>,
    /// The first machine's variable for each of `Options::variables`.
    pub named: Vec<crate::semantics::Var>,
    /// Whether the alphabet was taken from the symbols that the programs and the claim mention.
    pub alphabet_inferred: bool,
    pub warnings: Vec<Diagnostic>,
    /// Every text that spans point into, for `Diagnostic::quote`.
    pub sources: Vec<Source>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Let {
    pub text: String,
    pub span: Span,
}

impl Request {
    pub fn load(&self, files: &mut Files) -> Result<Loaded, Errors> {
        self.parse(files)?.lower()
    }

    pub fn parse(&self, _files: &mut Files) -> Result<Parsed, Errors> {
        Err(Diagnostic::error("the front ends are not written yet").into())
    }
}

impl Parsed {
    pub fn lower(&self) -> Result<Loaded, Errors> {
        Err(Diagnostic::error("the front ends are not written yet").into())
    }
}

/// The machine of one tree, with the language's first `inputs` input variables and its usual output.
pub fn lower(_program: &Program, _inputs: usize, _alphabet: Option<&Alphabet>) -> Result<Machine, Errors> {
    Err(Diagnostic::error("the front ends are not written yet").into())
}

/// The program in its tidy spelling, which parses to the same program.
pub fn print(_program: &Program) -> String {
    String::new()
}

/// An input as on the command line: bare digits are a number, and other text is a word.
pub fn read_value(
    _text: &str,
    _machine: &Machine,
    _var: crate::semantics::Var,
) -> Result<crate::semantics::Int, Diagnostic> {
    Err(Diagnostic::error("the front ends are not written yet"))
}
