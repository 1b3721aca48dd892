//! From the files that a program consists of to one tree: includes are read, and calls resolved.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::macros::{Expansion, Fresh};
use super::unit::{DEFINITION_HINT, Definition, DefinitionKind, MacroCall, Routine, Step, Unit};
use super::{Context, Findings, Parser, emulator, listing, mu, repeat, sigma};
use crate::semantics::Span;
use crate::syntax::diagnostic::{Report, quoted};
use crate::syntax::limits::{Budget, MAX_CALL_DEPTH, MAX_FILE_BYTES, MAX_FILES};
use crate::syntax::text::{
    Cursor, LIBRARY, Mode, Parse, Token, apply_library, is_library, tokenize, wrong_arity,
};
use crate::syntax::tree::{Body, Item, Listing, Program, Term};
use crate::syntax::{Diagnostic, Files, Language, Source};

/// The definitions that one file can see, by their names in lower case.
type Scope = HashMap<String, Rc<Definition>>;

struct Linker<'a> {
    language: Language,
    mode: Mode,
    context: Context<'a>,
    files: &'a mut Files,
    report: Report,
    highest_symbol: usize,
    /// How many other files were read, and their total size.
    read: (usize, usize),
    budget: Budget,
    functions: BTreeMap<String, Listing>,
    /// Each function's name in `functions` and how deep its calls go, by the place of its definition.
    linked: HashMap<(PathBuf, u32, u32), (String, usize)>,
    /// The greatest depth of calls within the function being linked.
    deepest: usize,
    /// The functions and macros being spelt out, outermost first.
    active: Vec<Rc<Definition>>,
    /// Programs that are called as functions, by their path.
    neighbours: HashMap<PathBuf, (Rc<Definition>, Rc<Scope>)>,
}

pub fn program(
    language: Language,
    source: &Source,
    tokens: &[Token],
    mode: Mode,
    context: Context,
    files: &mut Files,
) -> Findings {
    let mut linker = Linker {
        language,
        mode,
        context,
        files,
        report: Report::default(),
        highest_symbol: 0,
        read: (0, 0),
        budget: Budget::new(),
        functions: BTreeMap::new(),
        linked: HashMap::new(),
        active: Vec::new(),
        deepest: 0,
        neighbours: HashMap::new(),
    };
    let mut unit = linker.unit(source, tokens);
    let is_empty = unit.main.entries.is_empty();
    if language == Language::Sigma && is_empty && linker.report.errors.is_empty() {
        let message = format!("{} has no instruction, and an S^Σ program needs one", source.name);
        linker.report.add(Diagnostic::error(message).hint("`SKIP` does nothing"));
    }
    if let Some(first) = unit.definitions.first().filter(|_| is_empty) {
        let warning = Diagnostic::warning("the file has only definitions, so its program is empty");
        linker.report.add(warning.at(&first.span).hint("add a line that calls one of them"));
    }
    let main = std::mem::take(&mut unit.main);
    let scope = Rc::new(linker.scope(unit, source));
    let (listing, fresh) = linker.listing(&main, &scope);
    let Linker { functions, report, highest_symbol, .. } = linker;
    let program = Program::new(&source.name, language, Body::Listing(listing));
    Findings {
        program: Some(Program { functions, scratch: fresh.scratch, ..program }),
        report,
        highest_symbol,
    }
}

/// The same for every way to spell one path.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components().filter(|component| *component != Component::CurDir) {
        if component == Component::ParentDir && normal.file_name().is_some() {
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

fn beside(file: &str, name: &str) -> PathBuf {
    Path::new(file).parent().unwrap_or(Path::new("")).join(name.replace('\\', "/"))
}

fn too_deep(what: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("{what} are nested more than the limit of {MAX_CALL_DEPTH} deep")).at(span)
}

/// Gives the calls their callees, which come in the order of `Term::walk`.
fn rename_calls(
    term: &mut Term,
    callees: &mut impl Iterator<Item = Option<String>>,
    span: &Span,
) -> Parse<()> {
    let callee = if matches!(term, Term::Call(..)) { callees.next().flatten() } else { None };
    if let Term::Apply(_, arguments) | Term::Call(_, arguments) = term {
        arguments.iter_mut().try_for_each(|argument| rename_calls(argument, callees, span))?;
    }
    match (&mut *term, callee) {
        (Term::Call(name, _), Some(callee)) => *name = callee,
        (Term::Call(name, arguments), None) => {
            *term = apply_library(name, std::mem::take(arguments), span, Term::Apply, Term::constant(0))?;
        }
        _ => {}
    }
    Ok(())
}

impl Linker<'_> {
    fn unit(&mut self, source: &Source, tokens: &[Token]) -> Unit {
        let language = self.language;
        if language == Language::Emulator {
            return emulator::unit(source, &mut self.report);
        }
        let repeated;
        let mut tokens = tokens;
        if matches!(language, Language::Sn | Language::PostTuring) {
            self.highest_symbol = self.highest_symbol.max(repeat::highest_symbol(tokens, self.context));
            let size = self.context.alphabet.names().len();
            repeated = repeat::spell_out(&Cursor::new(source, tokens), size, &mut self.report);
            tokens = &repeated;
        }
        let mut parser = Parser::new(Cursor::new(source, tokens), language, self.context, &mut self.report);
        if language == Language::Mu { mu::unit(&mut parser) } else { listing::unit(&mut parser) }
    }

    /// `None` if there is no such file.
    fn read_unit(&mut self, path: &Path) -> Parse<Option<(Unit, Source)>> {
        let Some(source) = self.files.find(path)? else { return Ok(None) };
        self.read = (self.read.0 + 1, self.read.1 + source.text.len());
        if self.read.0 > MAX_FILES || self.read.1 > MAX_FILE_BYTES {
            let limit = format!("{MAX_FILES} files and {} MiB", MAX_FILE_BYTES >> 20);
            return Err(Diagnostic::error(format!(
                "the files that the program uses pass the limit of {limit}"
            )));
        }
        let unit = self.unit(&source, &tokenize(&source, self.mode)?);
        Ok(Some((unit, source)))
    }

    /// The file's own definitions and those that it includes, and then any others that were offered.
    fn scope(&mut self, unit: Unit, source: &Source) -> Scope {
        let (mut scope, path) = (Scope::new(), normal(Path::new(&source.name)));
        let mut seen = HashSet::from([path.clone()]);
        self.gather(unit, &mut vec![path], &mut seen, &mut scope);
        let takes_functions = self.language.has_definitions() || self.language == Language::Emulator;
        for path in self.context.options.functions.iter().filter(|_| takes_functions) {
            let mut offered = Scope::new();
            let result = self.include(Path::new(path), &mut Vec::new(), &mut seen, &mut offered);
            self.report.keep(result);
            offered.extend(scope);
            scope = offered;
        }
        scope
    }

    fn gather(
        &mut self,
        unit: Unit,
        chain: &mut Vec<PathBuf>,
        seen: &mut HashSet<PathBuf>,
        scope: &mut Scope,
    ) {
        for (name, span) in &unit.includes {
            let result = if chain.len() > MAX_CALL_DEPTH {
                Err(too_deep("includes", span))
            } else {
                self.include(&beside(&span.file, name), chain, seen, scope).map_err(|error| error.at(span))
            };
            if self.report.keep(result).is_none() && self.report.is_full() {
                return;
            }
        }
        for definition in unit.definitions {
            let (name, span) = (definition.name.clone(), definition.span.clone());
            if let Some(first) = scope.insert(name.to_lowercase(), Rc::new(definition)) {
                let error = Diagnostic::error(format!("{} is defined twice", quoted(&name)));
                self.report.add(error.at(&span).note(&first.span, "first defined here"));
            }
        }
    }

    fn include(
        &mut self,
        path: &Path,
        chain: &mut Vec<PathBuf>,
        seen: &mut HashSet<PathBuf>,
        scope: &mut Scope,
    ) -> Parse<()> {
        let identity = normal(path);
        if let Some(start) = chain.iter().position(|outer| *outer == identity) {
            let names: Vec<_> =
                chain[start..].iter().chain([&identity]).map(|path| path.to_string_lossy()).collect();
            return Err(Diagnostic::error(format!("a file includes itself: {}", names.join(" → "))));
        }
        if !seen.insert(identity.clone()) {
            return Ok(());
        }
        let found = match self.read_unit(path)? {
            None if path.extension().is_none() => {
                self.read_unit(&path.with_extension(self.language.extension()))?
            }
            found => found,
        };
        let (unit, _) = found.ok_or_else(|| {
            Diagnostic::error(format!(
                "cannot read {}: there is no such file",
                quoted(&path.to_string_lossy())
            ))
        })?;
        if let Some(first) = unit.main.entries.first().filter(|_| self.language != Language::Emulator) {
            let warning = Diagnostic::warning("only the functions and macros of an included file are used");
            self.report.add(warning.at(&first.span).hint("put these lines between `MACRO name` and `END`"));
        }
        chain.push(identity);
        self.gather(unit, chain, seen, scope);
        chain.pop();
        Ok(())
    }

    /// The routine with its macros spelt out and its calls resolved.
    fn listing(&mut self, routine: &Routine, scope: &Rc<Scope>) -> (Listing, Fresh) {
        let (mut listing, mut fresh) = (Listing::default(), Fresh::avoiding(routine, self.language));
        let result = self.spell_out(routine, None, &mut Vec::new(), scope, &mut listing, &mut fresh);
        self.report.keep(result);
        if self.language == Language::Sigma && self.report.errors.is_empty() {
            sigma::check(&listing, !self.active.is_empty(), &mut self.report);
        }
        (listing, fresh)
    }

    /// Fails only past a limit. Other errors go to the report.
    fn spell_out(
        &mut self,
        routine: &Routine,
        mut expansion: Option<&mut Expansion>,
        calls: &mut Vec<Span>,
        scope: &Rc<Scope>,
        listing: &mut Listing,
        fresh: &mut Fresh,
    ) -> Parse<()> {
        let mut comment_line = None;
        for entry in &routine.entries {
            if matches!(&entry.step, Step::Macro(call) if call.may_be_comment && !scope.contains_key(&call.name.to_lowercase()))
            {
                comment_line = Some((entry.span.line, entry.span.column));
            }
            if comment_line
                .is_some_and(|(line, column)| line == entry.span.line && column <= entry.span.column)
            {
                continue;
            }
            let outermost = calls.first().unwrap_or(&entry.span);
            self.budget.spend(calls.len() + entry.size()).map_err(|error| error.at(outermost))?;
            if self.report.is_full() {
                return Ok(());
            }
            listing.end.extend(entry.labels.iter().map(|label| match &mut expansion {
                Some(expansion) => expansion.defined_label(label, fresh),
                None => label.clone(),
            }));
            let result = match &entry.step {
                Step::Op(op) => {
                    let mut op = op.clone();
                    let result =
                        expansion.as_mut().map_or(Ok(()), |expansion| expansion.substitute(&mut op, fresh));
                    let mut result = result.map_err(|error| error.at(&entry.span));
                    op.terms_mut(&mut |term| {
                        if result.is_ok() {
                            result = self.resolve(term, &entry.span, scope);
                        }
                    });
                    let labels = std::mem::take(&mut listing.end);
                    listing.items.push(Item { labels, op, span: entry.span.clone(), calls: calls.clone() });
                    result
                }
                Step::Macro(call) => match self.macro_named(call, &entry.span, scope) {
                    Err(error) => Err(error),
                    Ok((definition, parameters)) => {
                        let mut inner =
                            Expansion::new(&definition, &parameters, call, expansion.as_deref_mut(), fresh);
                        calls.push(entry.span.clone());
                        self.active.push(definition.clone());
                        let result =
                            self.spell_out(&definition.body, Some(&mut inner), calls, scope, listing, fresh);
                        self.active.pop();
                        calls.pop();
                        result?;
                        listing.end.extend(inner.exit());
                        Ok(())
                    }
                },
            };
            self.report.keep(result.map_err(|error| error.called_from(calls)));
        }
        listing.end.extend(routine.end.iter().map(|label| match &mut expansion {
            Some(expansion) => expansion.defined_label(label, fresh),
            None => label.clone(),
        }));
        Ok(())
    }

    fn macro_named(
        &self,
        call: &MacroCall,
        span: &Span,
        scope: &Scope,
    ) -> Parse<(Rc<Definition>, Vec<String>)> {
        let name = &call.name;
        let Some(definition) = scope.get(&name.to_lowercase()) else {
            let keywords = ["GOTO", "IF", "SKIP", "PRINT", "LEFT", "RIGHT", "MACRO", "FUNCTION", "INCLUDE"];
            let error =
                Diagnostic::error(format!("{} is neither an instruction nor a macro", quoted(name))).at(span);
            let mut known: Vec<&str> = scope.values().map(|definition| definition.name.as_str()).collect();
            known.sort_unstable();
            return Err(error.suggest(name, known.into_iter().chain(keywords)).or_hint(DEFINITION_HINT));
        };
        let DefinitionKind::Macro(parameters) = &definition.kind else {
            let hint = format!("use its value: `{} <- {name}(…)`", self.language.output());
            return Err(Diagnostic::error(format!("{} is a function", quoted(name))).at(span).hint(hint));
        };
        if parameters.len() != call.arguments.len() {
            let error = wrong_arity(name, parameters.len(), call.arguments.len());
            return Err(error.at(span).note(&definition.span, "defined here"));
        }
        self.check_entry(definition, span)?;
        Ok((definition.clone(), parameters.clone()))
    }

    /// Refuses recursion, and calls that go too deep.
    fn check_entry(&self, definition: &Definition, span: &Span) -> Parse<()> {
        if let Some(start) = self.active.iter().position(|outer| outer.span == definition.span) {
            let cycle: Vec<_> = self.active[start..].iter().map(|outer| outer.name.as_str()).collect();
            let message =
                format!("{} calls itself: {} → {}", quoted(&definition.name), cycle.join(" → "), cycle[0]);
            let hint = match self.language {
                Language::Mu => "recursion is written `f(x, 0) = …` and `f(x, y + 1) = … f(x, y) …`",
                _ => "functions and macros cannot be recursive: use a loop",
            };
            return Err(Diagnostic::error(message).at(span).hint(hint));
        }
        if self.active.len() >= MAX_CALL_DEPTH { Err(too_deep("calls", span)) } else { Ok(()) }
    }

    /// Gives every call in the term its meaning.
    fn resolve(&mut self, term: &mut Term, span: &Span, scope: &Rc<Scope>) -> Parse<()> {
        // Functions are linked outside the walk, or the depths of terms and of calls would multiply.
        let mut calls = Vec::new();
        term.walk(&mut |term| {
            if let Term::Call(name, arguments) = term {
                calls.push((name, arguments.len()));
            }
        });
        let callees = calls.into_iter().map(|(name, arity)| self.callee(name, arity, span, scope));
        rename_calls(term, &mut callees.collect::<Parse<Vec<_>>>()?.into_iter(), span)
    }

    /// The user's function, `None` for the library's, or else a file nearby.
    fn callee(&mut self, name: &str, given: usize, span: &Span, scope: &Rc<Scope>) -> Parse<Option<String>> {
        let (definition, scope) = match scope.get(&name.to_lowercase()) {
            Some(definition) => (definition.clone(), scope.clone()),
            None if is_library(name) && self.language != Language::Emulator => return Ok(None),
            None => self
                .neighbour(name, span)
                .map_err(|error| error.at(span))?
                .ok_or_else(|| self.unknown(name, span, scope))?,
        };
        match definition.kind {
            DefinitionKind::Macro(_) => {
                let error = Diagnostic::error(format!("{} is a macro, and has no value", quoted(name)));
                Err(error.at(span).hint("call it on a line of its own, or define it with FUNCTION"))
            }
            DefinitionKind::Function(Some(arity)) if arity != given => {
                Err(wrong_arity(name, arity, given).at(span))
            }
            DefinitionKind::Function(_) => self.function(&definition, span, &scope).map(Some),
        }
    }

    fn unknown(&self, name: &str, span: &Span, scope: &Scope) -> Diagnostic {
        let mut known: Vec<&str> = scope.values().map(|definition| definition.name.as_str()).collect();
        known.sort_unstable();
        let hint = match self.language {
            Language::Emulator => "name the file that defines it with `--functions FILE`".to_owned(),
            Language::Mu => "define it with an equation of its own".to_owned(),
            language => format!(
                "define it with FUNCTION, or save it as {name}.{} beside the program",
                language.extension()
            ),
        };
        let library = LIBRARY.iter().map(|(name, _)| *name).filter(|_| self.language != Language::Emulator);
        let error = Diagnostic::error(format!("there is no function {}", quoted(name))).at(span);
        error.suggest(name, known.into_iter().chain(library)).or_hint(&hint)
    }

    /// The program in the file that is named after a function, as that function.
    fn neighbour(&mut self, name: &str, span: &Span) -> Parse<Option<(Rc<Definition>, Rc<Scope>)>> {
        if name.contains(['/', '\\']) {
            return Ok(None);
        }
        for stem in [name, &name.to_lowercase()] {
            let path = beside(&span.file, &format!("{stem}.{}", self.language.extension()));
            if let Some(known) = self.neighbours.get(&path) {
                return Ok(Some(known.clone()));
            }
            let Some((mut unit, source)) = self.read_unit(&path)? else { continue };
            let body = std::mem::take(&mut unit.main);
            let scope = Rc::new(self.scope(unit, &source));
            // The file may hold the function as a definition rather than as its program.
            let defined = scope.get(&name.to_lowercase()).filter(|_| body.entries.is_empty()).cloned();
            let span = Span { file: source.name.into(), ..Span::default() };
            let whole =
                Definition { name: name.to_owned(), span, kind: DefinitionKind::Function(None), body };
            let found = (defined.unwrap_or(Rc::new(whole)), scope);
            self.neighbours.insert(path, found.clone());
            return Ok(Some(found));
        }
        Ok(None)
    }

    /// Links a function, once, and gives its name in the tree: a word that means nothing else.
    fn function(&mut self, definition: &Rc<Definition>, call: &Span, scope: &Rc<Scope>) -> Parse<String> {
        let Span { file, line, column, .. } = &definition.span;
        let place = (normal(Path::new(&**file)), *line, *column);
        let depth = self.active.len();
        if let Some((name, height)) = self.linked.get(&place) {
            self.deepest = self.deepest.max(depth + height);
            return if depth + height > MAX_CALL_DEPTH {
                Err(too_deep("calls", call))
            } else {
                Ok(name.clone())
            };
        }
        self.check_entry(definition, call)?;
        let outer = std::mem::replace(&mut self.deepest, depth + 1);
        self.active.push(definition.clone());
        let (listing, _) = self.listing(&definition.body, scope);
        self.active.pop();
        let height = self.deepest - depth;
        self.deepest = self.deepest.max(outer);
        let word = definition.name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_");
        let stem = if word.starts_with(char::is_alphabetic) { word } else { format!("f{word}") };
        let is_taken = |name: &str| {
            is_library(name)
                || self.functions.contains_key(name)
                || ["if", "not", "do", "then", "else"].contains(&name)
        };
        let name = match format!("{stem}'") {
            _ if !is_taken(&stem) => stem,
            primed if !is_taken(&primed) => primed,
            _ => format!("{stem}_{}'", self.functions.len()),
        };
        self.functions.insert(name.clone(), listing);
        self.linked.insert(place, (name.clone(), height));
        Ok(name)
    }
}
