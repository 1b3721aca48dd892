//! Which variables are the inputs and the output of each program.

use std::collections::BTreeSet;

use super::alphabet::size_in;
use super::claim::{Setting, Spec, input_number, is_variable};
use super::diagnostic::Report;
use super::limits::MAX_INPUTS;
use super::lower::Ports;
use super::text::{Head, Kind, Mode, Parse, tokenize};
use super::tree::Program;
use super::wording::quoted;
use super::{Diagnostic, Language, Name, Options, Source};

/// A program, with the variables that the user wrote in it.
struct Known<'a> {
    program: &'a Program,
    names: BTreeSet<Name>,
}

impl Known<'_> {
    /// The variable that a word stands for, if the program has it.
    fn own(&self, word: &str) -> Option<Name> {
        let language = self.program.language;
        Some(language.variable(word)).filter(|name| language.is_regular(name) || self.names.contains(name))
    }

    fn unknown(&self, word: &str) -> Diagnostic {
        let language = self.program.language;
        Diagnostic::error(format!("{} has no variable {}", self.program.name, quoted(word)))
            .suggest(word, self.names.iter().map(Name::as_str).filter(|_| word.chars().count() > 1))
            .or_hint(&format!(
                "in {language} the inputs are {}, {}… and the output is {}",
                language.input(1),
                language.input(2),
                language.output()
            ))
    }
}

/// What the options, or else the clauses, say.
pub(super) struct Wanted<'a> {
    pub options: &'a Options,
    pub spec: &'a Spec,
    pub inputs: Option<Setting>,
    pub output: Option<Setting>,
}

/// The ports of each program. The first has every variable that the claim or an option names.
pub(super) fn choose(programs: &[Program], wanted: &Wanted, report: &mut Report) -> Parse<Vec<Ports>> {
    let own = |program: &Program| program.variables().difference(&program.scratch).cloned().collect();
    let known: Vec<Known> = programs.iter().map(|program| Known { program, names: own(program) }).collect();
    let listed = wanted.inputs.as_ref().filter(|inputs| size_in(&inputs.text).is_none());
    let listed = listed.map(|inputs| Ok::<_, Diagnostic>((words(inputs)?, &inputs.span))).transpose()?;
    let number = match (&listed, &wanted.inputs) {
        (Some((words, _)), _) => words.len(),
        (None, Some(inputs)) => size_in(&inputs.text).unwrap_or_default(),
        (None, None) => default_inputs(&known, wanted),
    };
    let mut all = Vec::new();
    for (index, this) in known.iter().enumerate() {
        let mut ports = Ports::usual(this.program.language, number)?;
        let is_usual = wanted.options.usual.contains(&index);
        if let Some((words, span)) = listed.as_ref().filter(|_| !is_usual) {
            let inputs =
                words.iter().zip(&ports.inputs).map(|(word, usual)| counterpart(word, usual, this, &known));
            ports.inputs = inputs.collect::<Parse<_>>().map_err(|error| error.at(span))?;
            let mut seen = BTreeSet::new();
            if let Some(repeated) = ports.inputs.iter().find(|name| !seen.insert(*name)) {
                return Err(Diagnostic::error(format!("{repeated} is an input twice")).at(span));
            }
        }
        if let Some(output) = wanted.output.as_ref().filter(|_| !is_usual) {
            ports.output = counterpart(&one_word(output)?, &ports.output, this, &known)
                .map_err(|error| error.at(&output.span))?;
        }
        all.push(ports);
    }
    if let (Some(ports), Some(first)) = (all.first_mut(), known.first()) {
        for text in &wanted.options.variables {
            let word = one_word(&Setting { text: text.clone(), ..Setting::default() })?;
            ports.others.push(first.own(&word).ok_or_else(|| first.unknown(&word))?);
        }
        add_claimed(ports, first, wanted.spec, report);
    }
    Ok(all)
}

/// The names between the commas.
fn words(setting: &Setting) -> Parse<Vec<String>> {
    let source = Source::new("", setting.text.as_str());
    let tokens = tokenize(&source, Mode::Claim)?;
    let names = tokens.iter().filter(|token| !matches!(token.kind, Kind::Comma | Kind::Newline));
    let words: Option<Vec<String>> =
        names.map(|token| (token.kind == Kind::Word).then(|| token.text.to_string())).collect();
    words.filter(|words| !words.is_empty()).ok_or_else(|| {
        Diagnostic::error(format!("{} does not name variables", quoted(&setting.text)))
            .at(&setting.span)
            .hint("inputs are given as `2` or `X1,X2`, and the output as `Y`")
    })
}

fn one_word(setting: &Setting) -> Parse<String> {
    let [word] = <[String; 1]>::try_from(words(setting)?).map_err(|_| {
        Diagnostic::error(format!("{} is more than one variable", quoted(&setting.text))).at(&setting.span)
    })?;
    Ok(word)
}

/// The variable that a word names in this program. A name from another of the programs stands for the
/// one with the same role here, so that `--inputs X2,X1` serves an S program and a RAM program at once.
fn counterpart(word: &str, usual: &Name, this: &Known, all: &[Known]) -> Parse<Name> {
    let language = this.program.language;
    let role = |other: &Known| {
        let (name, theirs) = (other.own(word)?, other.program.language);
        let is_output = name == theirs.output() && (*usual == language.output() || name != theirs.input(1));
        match name.index(theirs.input_letter()).filter(|&number| number > 0) {
            _ if is_output => Some(language.output()),
            Some(number) if theirs != Language::Sigma => Some(language.input(number)),
            _ => (theirs == Language::Sigma).then(|| usual.clone()),
        }
    };
    this.own(word).or_else(|| all.iter().find_map(role)).ok_or_else(|| this.unknown(word))
}

/// As many as the claim mentions, or any program whose language marks its inputs.
fn default_inputs(known: &[Known], wanted: &Wanted) -> usize {
    let marked = known.iter().filter(|this| this.program.language.marks_inputs());
    let mut most = marked.flat_map(|this| &this.names).filter_map(|name| name.index('X')).max().unwrap_or(0);
    let language = known.first().map_or(Language::S, |first| first.program.language);
    let number =
        |word: &str| language.variable(word).index(language.input_letter()).filter(|_| is_variable(word));
    wanted.spec.walk_clauses(&mut |formula| {
        let mentioned = match (&formula.head, formula.parts.first().map(|part| &part.head)) {
            (Head::Name(word), _) => {
                input_number(word).or_else(|| number(word).filter(|_| language.marks_inputs()))
            }
            (Head::Call(function), Some(Head::Name(word))) if function.eq_ignore_ascii_case("old") => {
                number(word)
            }
            _ => None,
        };
        most = most.max(mentioned.unwrap_or(0).min(MAX_INPUTS + 1));
    });
    most.max(wanted.options.least_inputs).max(1)
}

/// Adds the variables that only the claim mentions. They keep their first value, which is seldom what was meant.
fn add_claimed(ports: &mut Ports, first: &Known, spec: &Spec, report: &mut Report) {
    let mut present: BTreeSet<Name> =
        first.names.iter().chain(&ports.inputs).chain([&ports.output]).cloned().collect();
    spec.walk_clauses(&mut |formula| {
        if let Head::Name(word) = &formula.head
            && is_variable(word)
            && let Some(name) = first.own(word).filter(|name| !present.contains(name) && !spec.defines(word))
        {
            let message = format!("{} never uses {name}, so it keeps its first value", first.program.name);
            report.add(Diagnostic::warning(message).at(&formula.span));
            present.insert(name.clone());
            ports.others.push(name);
        }
    });
}
