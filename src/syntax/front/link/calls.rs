//! What the calls in a term mean.

use std::path::Path;
use std::rc::Rc;

use super::files::normal;
use super::{Linker, Scope, names, too_deep};
use crate::semantics::Span;
use crate::syntax::front::unit::{Definition, DefinitionKind};
use crate::syntax::limits::MAX_CALL_DEPTH;
use crate::syntax::text::{LIBRARY, Parse, RESERVED, apply_library, is_library, wrong_arity};
use crate::syntax::tree::Term;
use crate::syntax::wording::quoted;
use crate::syntax::{Diagnostic, Language};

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
    /// Gives every call in the term its meaning.
    pub fn resolve(&mut self, term: &mut Term, span: &Span, scope: &Rc<Scope>) -> Parse<()> {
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
        error.suggest(name, names(scope).into_iter().chain(library)).or_hint(&hint)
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
        let listing = self.listing(&definition.body, scope).listing;
        self.active.pop();
        let height = self.deepest - depth;
        self.deepest = self.deepest.max(outer);
        let word = definition.name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let stem = if word.starts_with(char::is_alphabetic) { word } else { format!("f{word}") };
        let is_taken = |name: &str| {
            is_library(name)
                || self.functions.contains_key(name)
                || RESERVED.iter().chain(&["IF", "NOT"]).any(|word| word.eq_ignore_ascii_case(name))
        };
        let name = match format!("{stem}_") {
            _ if !is_taken(&stem) => stem,
            marked if !is_taken(&marked) => marked,
            _ => format!("{stem}_{}_", self.functions.len()),
        };
        self.functions.insert(name.clone(), listing);
        self.linked.insert(place, (name.clone(), height));
        Ok(name)
    }
}
