//! Which language a text is in. The content decides, and the extension only settles what it leaves open.

use std::path::Path;

use super::block::CLOSERS;
use super::sn;
use crate::semantics::Span;
use crate::syntax::diagnostic::Report;
use crate::syntax::text::{Cursor, Kind, Token};
use crate::syntax::{Diagnostic, Language, Source};

/// Words that may stand next to another word in an instruction.
const KEYWORDS: &[&str] = &[
    "IF", "THEN", "ELSE", "GOTO", "GO", "TO", "WHILE", "LOOP", "DO", "BEGIN", "END", "OD", "FI", "ENDS",
    "BEGINS", "PRINT", "AND", "OR", "NOT", "MOD",
];

/// What the text shows, outside its comments.
#[derive(Default)]
struct Signs {
    jumps: bool,
    halts: bool,
    assigns: bool,
    equations: bool,
    definitions: bool,
    urm: bool,
    tape: bool,
    sigma: bool,
    sn: bool,
    /// `while`, `LOOP`, or an `if` that is not a jump.
    nests: bool,
    loops: bool,
    begins: bool,
    closes: bool,
    /// Variables of S, GOTO, RAM and S^Σ.
    y: bool,
    x0: Option<usize>,
    x: bool,
    registers: bool,
    typed: bool,
    /// Whether `:=` assigns.
    colon_equals: bool,
    /// Spellings that are usual in S, and those usual in GOTO programs.
    s_style: bool,
    goto_style: bool,
}

/// The languages to try, the likeliest first. There are none if the text is ambiguous.
pub fn candidates(source: &Source, tokens: &[Token], report: &mut Report) -> Vec<Language> {
    use Language::*;
    if source.text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').starts_with('<') {
        return vec![Emulator];
    }
    let extension =
        Path::new(&source.name).extension().and_then(|extension| extension.to_str()?.parse().ok());
    let or_extension =
        |default, others: &[Language]| extension.filter(|e| others.contains(e)).unwrap_or(default);
    let signs = Signs::of(tokens);
    vec![match signs {
        // Instructions that only one language has.
        Signs { equations: true, jumps: false, .. } => Mu,
        Signs { sigma: true, nests: false, .. } => Sigma,
        Signs { sn: true, nests: false, x0: None, registers: false, .. } => Sn,
        Signs { tape: true, assigns: false, .. } => PostTuring,
        Signs { urm: true, jumps: false, assigns: false, definitions: false, .. } => Urm,
        Signs { nests: true, jumps: false, .. } => return signs.blocks(),
        _ if extension == Some(Mu) && !signs.jumps => Mu,
        // The names of variables.
        Signs { y: true, x0: Some(at), .. } => {
            let span = Cursor::new(source, tokens).span_of(&tokens[at]);
            return Vec::from_iter(signs.s_or_goto(extension, &span, report));
        }
        Signs { registers: true, y: false, x: false, x0: None, .. } => Ram,
        Signs { typed: true, y: false, x: false, x0: None, .. } => Sigma,
        Signs { definitions: true, .. } => or_extension(S, &[Sn, Sigma, PostTuring]),
        Signs { y: true, .. } => or_extension(S, &[Sn]),
        Signs { x0: Some(_), jumps: false, .. } => or_extension(While, &[Loop, Goto]),
        Signs { x0: Some(_), .. } => Goto,
        // Programs that name no output.
        Signs { assigns: false, x: false, jumps: false, .. } => {
            extension.filter(|e| *e != Emulator).unwrap_or(S)
        }
        Signs { assigns: false, x: false, .. } => or_extension(S, &[Sn, Sigma, PostTuring, Goto, Ram]),
        Signs { s_style: true, goto_style: false, .. } => or_extension(S, &[Sn]),
        Signs { s_style: false, goto_style: true, .. } => or_extension(Goto, &[S]),
        Signs { colon_equals: true, jumps: false, .. } => or_extension(While, &[S, Sn, Goto, Loop]),
        Signs { jumps: false, .. } => or_extension(S, &[Sn, Goto, While, Loop]),
        _ => or_extension(S, &[Sn, Goto]),
    }]
}

/// Both kinds of WHILE go by that name, so the text still chooses between them.
pub fn given(language: Language, tokens: &[Token]) -> Vec<Language> {
    if language == Language::While { Signs::of(tokens).blocks() } else { vec![language] }
}

/// Whether what follows a `;` is surely a comment.
fn is_prose(piece: &[Token]) -> bool {
    let is_plain = |token: &Token| {
        token.kind == Kind::Word
            && !token.is_any(KEYWORDS)
            && !token.text.contains(|c: char| c.is_ascii_digit())
    };
    let is_sentence = piece
        .windows(2)
        .any(|pair| is_plain(&pair[0]) && (is_plain(&pair[1]) || pair[1].kind == Kind::Comma));
    let acts = piece.iter().any(|token| token.assigns() || token.is_any(&["GOTO", "DO", "THEN"]));
    let has_marks_only = piece.iter().all(|token| {
        token.is_any(CLOSERS) || token.is_any(&["BEGIN", "ELSE", "HALT"]) || token.kind != Kind::Word
    });
    !has_marks_only && (is_sentence || !acts)
}

impl Signs {
    fn of(tokens: &[Token]) -> Signs {
        let mut signs = Signs::default();
        let (mut start, mut is_comment) = (0, false);
        for piece in tokens.split_inclusive(Token::ends_instruction) {
            let after_semicolon = start > 0 && tokens[start - 1].kind == Kind::Semicolon;
            let starts_line = after_semicolon && (start == 1 || tokens[start - 2].kind == Kind::Newline);
            is_comment = after_semicolon && (is_comment || starts_line || is_prose(piece));
            if !is_comment {
                signs.note_piece(piece, start, after_semicolon);
            }
            start += piece.len();
        }
        // Beside a URM instruction, `; halt` is a comment.
        Signs { jumps: signs.jumps || signs.halts && signs.assigns, ..signs }
    }

    /// Looks at a line, or the part of one up to a `;`. It begins at this index among all the tokens.
    fn note_piece(&mut self, piece: &[Token], start: usize, may_be_comment: bool) {
        let at = |index: usize| &piece[index.min(piece.len() - 1)];
        if piece[0].is("INCLUDE") && !at(1).assigns() {
            self.definitions = true;
            return;
        }
        let head = piece.iter().position(|token| token.kind == Kind::Word).unwrap_or(0);
        let closed = piece.iter().skip(head).position(|token| token.kind == Kind::Close);
        let is_equation = at(head + 1).kind == Kind::Open && !at(head).is_any(KEYWORDS) && !may_be_comment;
        self.equations |= is_equation && closed.is_some_and(|close| at(head + close + 1).assigns());
        for (index, word) in piece.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word) {
            let (previous, next) = (index.checked_sub(1).map(at), at(index + 1));
            let is_label = previous.is_some_and(|p| p.is_any(&["GOTO", "TO"]) || p.kind == Kind::OpenSquare)
                || next.kind == Kind::Colon
                || previous.is_some_and(|p| p.kind == Kind::Open) && next.kind == Kind::Close && index <= 3;
            if is_label {
                self.s_style |= next.kind == Kind::CloseSquare;
                self.goto_style |= word.index_after("M").is_some();
            } else if next.assigns() {
                self.note_assignment([1, 2, 3, 4, 5].map(|distance| at(index + distance)), previous);
                // After a `;`, `x0 = 0` may be a remark on another language's variable.
                if !(may_be_comment && next.kind == Kind::Equal) {
                    self.note_variable(word, start + index);
                }
            } else {
                self.note_variable(word, start + index);
                let is_tested = index >= 2 && at(index - 2).is("IF");
                self.sigma |= is_tested && word.is("BEGINS");
                self.sn |= is_tested && word.is("ENDS");
                if !previous.is_some_and(Token::assigns) {
                    self.note_keyword(word, next, at(index + 2));
                }
            }
        }
    }

    fn note_variable(&mut self, word: &Token, index: usize) {
        match word.index_after("XZ") {
            Some(0) if word.index_after("X").is_some() => self.x0 = self.x0.or(Some(index)),
            Some(_) => self.x = true,
            None => self.x |= word.is("X"),
        }
        self.y |= word.is("Y");
        self.registers |= word.index_after("R").is_some();
        self.typed |= word.index_after("NP").is_some();
    }

    fn note_assignment(&mut self, [sign, a, b, c, d]: [&Token; 5], previous: Option<&Token>) {
        if previous.is_some_and(|keyword| keyword.is_any(&["IF", "WHILE"])) {
            return;
        }
        self.assigns = true;
        self.s_style |= sign.kind == Kind::Arrow && sign.text != ":=";
        self.colon_equals |= sign.text == ":=";
        self.sigma |= matches!(a.kind, Kind::Curve | Kind::Caret) || c.kind == Kind::Letter;
        // `X <- X -` with a space is more likely an S instruction cut short.
        let drops = sn::drops_last([a, b, c, d]) && (b.kind != Kind::Minus || a.touches(b));
        self.sn |= drops || a.index_after("S").is_some() && sn::prepends(a, b, c) && !b.is_any(KEYWORDS);
    }

    fn note_keyword(&mut self, word: &Token, next: &Token, after: &Token) {
        let stands_alone = next.ends_instruction() || next.kind == Kind::Number;
        let is_symbol = next.index_after("S").is_some() || next.is("B") || next.kind == Kind::Letter;
        self.halts |= word.is("HALT");
        self.jumps |= word.is("GOTO") || word.is("GO") && next.is("TO");
        self.goto_style |= word.is_any(&["THEN", "HALT"]);
        self.definitions |= word.is_any(&["FUNCTION", "MACRO"]);
        self.typed |= word.is("SKIP");
        self.tape |= word.is_any(&["LEFT", "RIGHT"]) && stands_alone
            || word.is("PRINT") && next.index_after("NP").is_none()
            || word.is("IF") && is_symbol && after.is_any(&["GOTO", "GO", "THEN"]);
        self.urm |= word.is_any(&["Z", "S", "T", "C", "J"])
            && (next.kind == Kind::Number || next.kind == Kind::Open && after.kind == Kind::Number)
            || word.index_after("STJ").is_some() && (stands_alone || next.kind == Kind::Comma);
        self.loops |= word.is("LOOP") && !stands_alone;
        self.nests |= word.is_any(&["WHILE", "DO", "BEGIN"])
            || word.is("THEN") && !next.is_any(&["GOTO", "GO", "HALT"]);
        self.begins |= word.is("BEGIN");
        self.closes |= word.is_any(CLOSERS);
    }

    fn blocks(&self) -> Vec<Language> {
        let runs_to_end = !self.begins && (self.closes || self.loops);
        if runs_to_end { vec![Language::Loop] } else { vec![Language::While, Language::Loop] }
    }

    /// With both `Y` and `x0`, either may be the output and the other a local.
    fn s_or_goto(&self, extension: Option<Language>, x0: &Span, report: &mut Report) -> Option<Language> {
        use Language::*;
        let other =
            if self.jumps { Goto } else { extension.filter(|e| matches!(e, Loop | Goto)).unwrap_or(While) };
        let language =
            match (self.s_style || self.definitions, self.goto_style || self.colon_equals, extension) {
                (true, false, _) | (true, true, Some(S)) | (false, false, Some(S)) => Some(S),
                (false, true, _) if self.goto_style || extension != Some(S) => Some(other),
                _ => None,
            };
        let diagnostic = match language {
            Some(language) => Diagnostic::warning(format!(
                "the program uses both Y and x0: it is read as {language}, with the output {}",
                language.output()
            )),
            None => Diagnostic::error("the program uses both Y and x0, so its language is not clear"),
        };
        let hint =
            format!("give `--lang s` if the output is Y, or `--lang {}` if it is x0", other.extension());
        report.add(diagnostic.at(x0).hint(hint));
        language
    }
}
