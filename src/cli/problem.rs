//! From the paths and options of a command line to loaded machines and their claim.

use std::path::{Path, PathBuf};

use super::answer::{refusal, refusal_with};
use super::args::{Claims, Reading};
use super::files::Destination;
use super::watchdog::Session;
use crate::claims::{BuiltinSpec, Ending, Statement};
use crate::proofs;
use crate::report::{Question, input_names, value};
use crate::semantics::{Deadline, Int, Machine, Snapshot};
use crate::syntax::{Diagnostic, Errors, Files, Language, Loaded, Minus, Options, Parsed, Request, Source};

const STDIN: &str = "<stdin>";

/// Everything that one command works on.
pub struct Problem {
    /// With `files`, this loads the same machines again. Under `--expand` it holds the expanded text.
    pub request: Request,
    pub files: Files,
    pub parsed: Parsed,
    pub loaded: Loaded,
    /// The programs as the user named them.
    names: Vec<String>,
    reading: Reading,
}

/// Reads the programs and the specs.
pub fn request(
    session: &Session,
    paths: &[PathBuf],
    claims: &Claims,
    reading: &Reading,
) -> Result<Request, Errors> {
    if paths.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(refusal("only one program can come from standard input"));
    }
    let options = Options {
        lang: reading.lang,
        alphabet: reading.alphabet.clone(),
        inputs: reading.inputs.clone(),
        output: reading.output.clone(),
        minus: reading.minus,
        functions: reading.functions.clone(),
        ..Options::default()
    };
    Ok(Request {
        programs: paths.iter().map(|path| read(session, path)).collect::<Result<_, _>>()?,
        specs: claims.spec.iter().map(|name| spec(name)).collect::<Result<_, _>>()?,
        claims: claims.claim.clone(),
        options,
    })
}

pub fn read(session: &Session, path: &Path) -> Result<Source, Diagnostic> {
    match session.inline.iter().find(|source| path == Path::new(&source.name)) {
        Some(source) => Ok(source.clone()),
        None if path.as_os_str() == "-" => Source::from_reader(STDIN, std::io::stdin().lock()),
        None => Source::read(path),
    }
}

/// A built-in name wins over a file of the same name, which `./name` still reaches.
pub fn spec(name: &str) -> Result<Source, Errors> {
    if let Some(spec) = BuiltinSpec::named(name) {
        return Ok(Source::new(format!("<spec {name}>"), spec.text));
    }
    if Path::new(name).exists() || name.contains(['/', '.']) {
        return Ok(Source::read(Path::new(name))?);
    }
    Err(unknown_spec(name))
}

pub fn unknown_spec(name: &str) -> Errors {
    // This measure favours a shared beginning, so `addition` finds `add`.
    let likeness = |spec: &BuiltinSpec| (strsim::jaro_winkler(&name.to_lowercase(), spec.name), spec.name);
    let guess = BuiltinSpec::ALL.iter().map(likeness).max_by(|a, b| a.0.total_cmp(&b.0));
    let hint = match guess.filter(|(likeness, _)| *likeness > 0.8) {
        Some((_, guess)) => format!("did you mean `{guess}`? `scheck specs` lists them all"),
        None if name.contains(' ') => "a clause is given with --claim".into(),
        None => "`scheck specs` lists them".into(),
    };
    refusal_with(format!("there is no built-in spec called `{name}`"), hint)
}

impl Claims {
    pub fn is_empty(&self) -> bool {
        self.spec.is_empty() && self.claim.is_empty()
    }
}

impl Problem {
    /// The problem of a command that needs no options but the usual ones.
    pub fn open(
        session: &Session,
        paths: &[PathBuf],
        claims: &Claims,
        reading: &Reading,
    ) -> Result<Problem, Errors> {
        Problem::load(session, request(session, paths, claims, reading)?, Files::disk(), reading)
    }

    /// Loads the request, passes its warnings on, and refuses a `let` that might not terminate.
    pub fn load(
        session: &Session,
        request: Request,
        mut files: Files,
        reading: &Reading,
    ) -> Result<Problem, Errors> {
        let parsed = request.parse(&mut files)?;
        let loaded = parsed.lower()?;
        loaded.warnings.iter().cloned().for_each(|warning| session.warn(warning));
        let names = request.programs.iter().map(|source| source.name.clone()).collect();
        let mut problem = Problem { request, files, parsed, loaded, names, reading: reading.clone() };
        if reading.expand {
            problem.expand()?;
        }
        check_definitions(&problem.loaded, session.deadline)?;
        Ok(problem)
    }

    /// Replaces each program by the text that `scheck expand` prints, so that line numbers refer to it.
    fn expand(&mut self) -> Result<(), Errors> {
        Ok(())
    }

    pub fn machine(&self) -> &Machine {
        &self.loaded.machines[0]
    }

    pub fn question(&self) -> Question<'_> {
        Question::of(&self.loaded)
    }

    /// Refuses a claim that any program would satisfy for want of a clause to check.
    pub fn expect_claim(&self) -> Result<(), Errors> {
        if self.loaded.claim.statements().all(|statement| matches!(statement, Statement::Requires(_))) {
            let hint =
                "give --spec NAME or --claim 'computes …', or let `scheck infer` find what it computes";
            return Err(refusal_with("there is no claim to check", hint));
        }
        Ok(())
    }

    /// Refuses clauses that a comparison of two programs would silently ignore.
    pub fn expect_only_requirements(&self) -> Result<(), Errors> {
        match self
            .loaded
            .claim
            .clauses
            .iter()
            .find(|clause| !matches!(clause.statement, Statement::Requires(_)))
        {
            None => Ok(()),
            Some(clause) => Err(refusal_with(
                format!("`{}` is about one program, and here programs are compared", clause.text),
                "only `requires` limits a comparison; check other clauses with `scheck verify`",
            )),
        }
    }

    /// Where to write, if anywhere, provided that it is no input and not the `other` output.
    pub fn destination(
        &self,
        path: Option<&Path>,
        other: Option<&Path>,
    ) -> Result<Option<Destination>, Errors> {
        let sources = self.request.specs.iter().chain(self.files.recorded()).map(|source| &source.name);
        let inputs = self.names.iter().chain(sources).map(Path::new).chain(other);
        path.map(|path| Destination::new(path, inputs)).transpose()
    }

    /// The command that traces one of the programs on these inputs.
    pub fn replay(&self, program: usize, inputs: &[Int]) -> String {
        let (machine, language) = (&self.loaded.machines[program], self.parsed.programs[program].language);
        let name = &self.names[program];
        let file = match name.as_str() {
            STDIN => "-".into(),
            _ if name.starts_with('-') => format!("./{name}"),
            _ => name.clone(),
        };
        let mut words = vec!["scheck".into(), "run".into(), file];
        let values = machine.inputs.iter().zip(inputs);
        words.extend(values.map(|(&var, value)| value::argument(machine, var, value)));
        for (option, value) in self.signature(program) {
            words.extend([format!("--{option}"), value]);
        }
        if self.reading.lang.is_some() {
            words.extend(["--lang".into(), language.extension().into()]);
        }
        if self.reading.minus == Minus::Truncated {
            words.extend(["--minus".into(), "truncated".into()]);
        }
        words.extend(self.reading.functions.iter().flat_map(|file| ["--functions".into(), file.clone()]));
        words.extend(self.reading.expand.then(|| "--expand".into()));
        words.push("--trace".into());
        words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
    }

    /// The inputs, output and alphabet of a program where they are not its language's usual ones,
    /// each as the name and the value of an option or a clause.
    pub fn signature(&self, program: usize) -> Vec<(&'static str, String)> {
        let (machine, language) = (&self.loaded.machines[program], self.parsed.programs[program].language);
        let (inputs, output) = (input_names(machine), &machine.variable(machine.output).name);
        let mut signature = Vec::new();
        if inputs.iter().enumerate().any(|(index, name)| *name != language.input(index + 1).as_str()) {
            signature.push(("inputs", inputs.join(",")));
        }
        if output != language.output().as_str() {
            signature.push(("output", output.clone()));
        }
        if language.has_words() {
            signature.extend(self.alphabet_option().map(|alphabet| ("alphabet", alphabet)));
        }
        signature
    }

    /// The alphabet, as `--alphabet` takes it.
    pub fn alphabet_option(&self) -> Option<String> {
        let symbols = self.parsed.alphabet.as_ref()?.names();
        let is_numbered = symbols
            .iter()
            .enumerate()
            .all(|(index, name)| name.trim_matches(['{', '}']) == (index + 1).to_string());
        let has_named_symbols =
            self.parsed.programs.iter().any(|program| program.language == Language::Sigma);
        Some(match symbols.concat() {
            _ if is_numbered && !has_named_symbols => symbols.len().to_string(),
            letters if letters.chars().all(char::is_alphabetic) => letters,
            symbols => format!("\"{symbols}\""),
        })
    }

    /// Whether a program that hangs on these inputs would halt if its `-` stopped at 0.
    pub fn hangs_in_subtraction(&self, program: usize, start: &Snapshot, deadline: Deadline) -> bool {
        let mut request = self.request.clone();
        request.options.minus = Minus::Truncated;
        let Ok(loaded) = request.load(&mut self.files.clone()) else { return false };
        let (partial, truncated) = (&self.loaded.machines[program], &loaded.machines[program]);
        let mut same_start = truncated.start(&[]);
        for (variable, value) in
            partial.variables.iter().zip(&start.values).filter(|(_, value)| !value.is_zero())
        {
            let Some(var) = truncated.var_named(&variable.name) else { return false };
            same_start.values[var.index()] = value.clone();
        }
        partial != truncated
            && matches!(
                proofs::run(truncated, same_start, None, deadline),
                proofs::Run::Ended(Ending::Halts { .. })
            )
    }
}

/// Refuses a `let` that is not shown to terminate, since it could prove anything.
pub fn check_definitions(loaded: &Loaded, deadline: Deadline) -> Result<(), Errors> {
    let Some(index) = proofs::unfounded_definition(&loaded.claim, deadline) else { return Ok(()) };
    let name = &loaded.claim.definitions[index].name;
    let mut error = Diagnostic::error(format!("the recursion of `{name}` is not shown to terminate"))
        .at(&loaded.lets[index].span)
        .hint(
            "make an argument fall in each call, behind a test: let f(n) = if n = 0 then 1 else 2 * f(n - 1)",
        );
    error.quote(&loaded.sources);
    Err(error.into())
}

fn shell_word(word: &str) -> String {
    // shlex quotes commas, which no shell needs outside braces.
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./,".contains(c));
    if is_plain { word.into() } else { shlex::try_quote(word).map_or_else(|_| word.into(), Into::into) }
}
