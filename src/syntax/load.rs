//! From sources and options to machines and a claim.

use serde::{Deserialize, Serialize};

use super::claim::{self, Setting, Spec};
use super::diagnostic::Report;
use super::front::{self, Context, Findings};
use super::lower::{Lowered, lower_with};
use super::mentions::Mentions;
use super::ports::{self, Wanted};
use super::tree::Program;
use super::{Diagnostic, Errors, Files, Language, Source, alphabet, lint};
use crate::claims::Claim;
use crate::semantics::{Alphabet, Machine, Reading, Span, Var};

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
    /// The languages of the first programs, in order, whatever `lang` says.
    pub languages: Vec<Language>,
    /// `3`, `ab` or `a,b`.
    pub alphabet: Option<String>,
    /// `2` or `X1,Y,Z3`.
    pub inputs: Option<String>,
    /// Where nothing says which the inputs are, there are at least this many.
    pub least_inputs: usize,
    pub output: Option<String>,
    /// The indices of programs that keep their language's usual inputs and output, as translations do.
    pub usual: Vec<usize>,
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
    spec: Spec,
    options: Options,
    sources: Vec<Source>,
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
    pub named: Vec<Var>,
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

/// The option if it is given, and otherwise the clause.
fn setting(option: &Option<String>, clause: &Option<Setting>) -> Option<Setting> {
    option.clone().map(|text| Setting { text, ..Setting::default() }).or_else(|| clause.clone())
}

impl Request {
    pub fn load(&self, files: &mut Files) -> Result<Loaded, Errors> {
        self.parse(files)?.lower()
    }

    /// The specs, and then each clause as a file of its own.
    pub fn claim_sources(&self) -> Vec<Source> {
        let name =
            |number| if self.claims.len() == 1 { "<claim>".to_owned() } else { format!("<claim {number}>") };
        let claims = (1..).zip(&self.claims).map(|(number, text)| Source::new(name(number), text));
        self.specs.iter().cloned().chain(claims).collect()
    }

    pub fn parse(&self, files: &mut Files) -> Result<Parsed, Errors> {
        let (mut spec, mut report) = (Spec::default(), Report::default());
        let mut sources = self.claim_sources();
        sources.iter().for_each(|source| spec.read(source, &mut report));
        let given = setting(&self.options.alphabet, &spec.alphabet);
        let options =
            Options { alphabet: given.as_ref().map(|given| given.text.clone()), ..self.options.clone() };
        let read = self.read_programs(&options, &spec, files, &mut report);
        let read = read.map_err(|error| error.at(&given.map(|given| given.span).unwrap_or_default()));
        let (programs, alphabet) = report.keep(read).unwrap_or_default();
        if report.errors.is_empty() {
            programs.iter().for_each(|program| lint::control(program, &mut report));
        }
        sources.splice(0..0, self.programs.iter().chain(files.recorded()).cloned());
        let warnings = report.finish(&sources)?;
        Ok(Parsed { programs, alphabet, warnings, spec, options, sources })
    }

    /// Fails only over the alphabet. Other errors go to the report.
    fn read_programs(
        &self,
        options: &Options,
        spec: &Spec,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(Vec<Program>, Option<Alphabet>), Diagnostic> {
        let mut read_all = |alphabet: &Alphabet| -> Vec<Findings> {
            let languages =
                options.languages.iter().copied().map(Some).chain(std::iter::repeat(options.lang));
            let read =
                |(source, language)| front::read(source, language, Context { options, alphabet }, files);
            self.programs.iter().zip(languages).map(read).collect()
        };
        let given = options.alphabet.as_deref();
        let first = given.map_or_else(|| alphabet::numbered(1), alphabet::parse)?;
        let mut found = read_all(&first);
        let mentions = Mentions::of(&found, spec);
        let alphabet = match given {
            _ if !mentions.has_words => given.map(|_| first.clone()),
            Some(text) => {
                Some(alphabet::size_in(text).and_then(|size| mentions.letters(size)).unwrap_or(first.clone()))
            }
            None => Some(mentions.infer(report)?),
        };
        // Lines that are repeated over the alphabet depend on its size.
        if let Some(alphabet) =
            alphabet.as_ref().filter(|alphabet| mentions.is_indexed && **alphabet != first)
        {
            found = read_all(alphabet);
        }
        let programs = found.into_iter().filter_map(|findings| {
            report.absorb(findings.report);
            findings.program
        });
        Ok((programs.collect(), alphabet))
    }
}

impl Parsed {
    pub fn lower(&self) -> Result<Loaded, Errors> {
        let mut report = Report { errors: Vec::new(), warnings: self.warnings.clone() };
        let loaded = self.try_lower(&mut report);
        let loaded = report.keep(loaded);
        let warnings = report.finish(&self.sources)?;
        Ok(Loaded { warnings, ..loaded.expect("only an error leaves nothing loaded") })
    }

    fn try_lower(&self, report: &mut Report) -> Result<Loaded, Diagnostic> {
        let Parsed { programs, spec, options, .. } = self;
        let (inputs, output) =
            (setting(&options.inputs, &spec.inputs), setting(&options.output, &spec.output));
        let is_guess = inputs.is_none();
        let ports = ports::choose(programs, &Wanted { options, spec, inputs, output }, report)?;
        let mut all: Vec<Lowered> = Vec::new();
        for (program, ports) in programs.iter().zip(&ports) {
            lint::variables(program, ports, is_guess, report);
            all.push(lower_with(program, ports, self.alphabet.as_ref())?);
        }
        // An S^Σ program that only counts has no use for the alphabet that was made up for it.
        let mut variables = all.iter().flat_map(|lowered| &lowered.machine.variables);
        let has_words =
            variables.any(|variable| variable.reading != Reading::Number) || !spec.literals().is_empty();
        let alphabet_inferred = has_words && self.alphabet.is_some() && options.alphabet.is_none();
        if !has_words && options.alphabet.is_none() {
            all.iter_mut().for_each(|lowered| lowered.machine.alphabet = None);
        }
        let (mut claim, mut named) = (Claim::default(), Vec::new());
        if let Some(first) = all.first() {
            claim = claim::resolve(spec, &programs[0], first, report);
            named.extend(
                ports[0].others.iter().take(options.variables.len()).map(|name| first.variables[name]),
            );
        }
        let machines = all.into_iter().map(|lowered| lowered.machine).collect();
        let (lets, sources) = (spec.lets(), self.sources.clone());
        Ok(Loaded { machines, claim, lets, named, alphabet_inferred, warnings: Vec::new(), sources })
    }
}
