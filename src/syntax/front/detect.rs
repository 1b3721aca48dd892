//! Which language a text is in. The content decides, and the extension only settles what it leaves open.

use std::path::Path;

use super::block::CLOSERS;
use super::sn;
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
    begins: usize,
    closers: usize,
    /// Variables of S, GOTO, RAM and S^Σ.
    y: bool,
    x0: Option<usize>,
    x: bool,
    registers: bool,
    typed: bool,
    /// Spellings that are usual in S, and those usual in GOTO programs.
    s_style: bool,
    goto_style: bool,
}

/// The languages to try, the likeliest first.
pub fn candidates(source: &Source, tokens: &[Token]) -> Result<Vec<Language>, Diagnostic> {
    use Language::*;
    if source.text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').starts_with('<') {
        return Ok(vec![Emulator]);
    }
    let extension =
        Path::new(&source.name).extension().and_then(|extension| extension.to_str()?.parse().ok());
    let or_extension =
        |default, others: &[Language]| extension.filter(|e| others.contains(e)).unwrap_or(default);
    let signs = Signs::of(tokens);
    let language = match signs {
        Signs { equations: true, jumps: false, nests: false, .. } => Mu,
        Signs { urm: true, tape: false, jumps: false, assigns: false, .. } => Urm,
        Signs { sigma: true, nests: false, .. } => Sigma,
        Signs { sn: true, nests: false, x0: None, registers: false, .. } => Sn,
        Signs { tape: true, assigns: false, .. } => PostTuring,
        Signs { nests: true, jumps: false, .. } => return Ok(signs.blocks()),
        Signs { registers: true, y: false, x: false, x0: None, .. } => Ram,
        Signs { typed: true, y: false, x: false, x0: None, .. } => Sigma,
        _ if extension == Some(Mu) && !signs.jumps => Mu,
        Signs { y: true, x0: None, .. } | Signs { definitions: true, x0: None, .. } => {
            or_extension(S, &[Sn, Sigma])
        }
        Signs { y: false, x0: Some(_), jumps: false, definitions: false, .. } => {
            or_extension(While, &[Loop, Goto])
        }
        Signs { y: false, x0: Some(_), definitions: false, .. } => Goto,
        Signs { assigns: false, x: false, jumps: false, .. } => {
            extension.filter(|e| *e != Emulator).unwrap_or(S)
        }
        Signs { assigns: false, x: false, .. } => or_extension(S, &[Sn, Sigma, PostTuring, Goto, Ram]),
        Signs { definitions: true, .. } | Signs { s_style: true, goto_style: false, .. } => {
            or_extension(S, &[Sn])
        }
        Signs { s_style: false, goto_style: true, jumps: true, .. } if extension != Some(S) => Goto,
        Signs { jumps: false, .. } if matches!(extension, Some(While | Loop)) => or_extension(While, &[Loop]),
        Signs { x0: Some(at), .. } if !matches!(extension, Some(S | Sn)) => {
            return Err(Diagnostic::error(format!(
                "{} uses both Y and x0, so its language is not clear",
                source.name
            ))
            .at(&Cursor::new(source, tokens).span_of(&tokens[at]))
            .hint("give `--lang s` if the output is Y, or `--lang goto` if it is x0"));
        }
        _ => or_extension(S, &[Sn, Goto]),
    };
    Ok(vec![language])
}

/// Both kinds of WHILE go by that name, so the text still chooses between them.
pub fn given(language: Language, tokens: &[Token]) -> Vec<Language> {
    if language == Language::While { Signs::of(tokens).blocks() } else { vec![language] }
}

/// Whether what follows a `;` is surely a comment: it has two plain words in a row, or no sign at all.
fn is_prose(piece: &[Token]) -> bool {
    let is_plain = |token: &Token| {
        token.kind == Kind::Word
            && !token.is_any(KEYWORDS)
            && !token.text.contains(|c: char| c.is_ascii_digit())
    };
    piece.windows(2).any(|pair| is_plain(&pair[0]) && is_plain(&pair[1]))
        || !piece.iter().any(|token| token.assigns() || token.is_any(&["GOTO", "DO", "THEN"]))
            && !piece.iter().all(|token| token.is_any(CLOSERS) || token.kind != Kind::Word)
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
        signs
    }

    /// Looks at a line, or the part of one up to a `;`. It begins at this index among all the tokens.
    fn note_piece(&mut self, piece: &[Token], start: usize, may_be_comment: bool) {
        let at = |index: usize| &piece[index.min(piece.len() - 1)];
        if piece[0].is("INCLUDE") && !at(1).assigns() {
            self.definitions = true;
            return;
        }
        let closed = piece.iter().position(|token| token.kind == Kind::Close);
        let is_equation =
            piece[0].kind == Kind::Word && at(1).kind == Kind::Open && !piece[0].is_any(KEYWORDS);
        self.equations |=
            is_equation && !may_be_comment && closed.is_some_and(|close| at(close + 1).assigns());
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
                self.note_keyword(word, next, at(index + 2), previous.is_some_and(Token::assigns));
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
        self.goto_style |= sign.text == ":=";
        self.sigma |= matches!(a.kind, Kind::Curve | Kind::Caret) || c.kind == Kind::Letter;
        self.sn |= a.index_after("S").is_some() && sn::prepends(a, b, c) && !b.is_any(KEYWORDS)
            || sn::drops_last([a, b, c, d]) && b.kind != Kind::Minus
            || sn::drops_last([a, b, c, d])
                && a.touches(b)
                && sign.end + 1 >= a.start
                && c.ends_instruction();
    }

    fn note_keyword(&mut self, word: &Token, next: &Token, after: &Token, is_value: bool) {
        if is_value {
            return;
        }
        let stands_alone = next.ends_instruction() || next.kind == Kind::Number;
        let is_symbol = next.index_after("S").is_some() || next.is("B") || next.kind == Kind::Letter;
        self.jumps |= word.is_any(&["GOTO", "HALT"]) || word.is("GO") && next.is("TO");
        self.goto_style |= word.is_any(&["THEN", "HALT"]);
        self.definitions |= word.is_any(&["FUNCTION", "MACRO"]);
        self.sigma |= word.is("BEGINS");
        self.typed |= word.is("SKIP");
        self.sn |= word.is("ENDS");
        self.tape |= word.is_any(&["LEFT", "RIGHT"]) && stands_alone
            || word.is("PRINT") && next.index_after("NP").is_none()
            || word.is("IF") && is_symbol && after.is_any(&["GOTO", "GO", "THEN"]);
        self.urm |= word.is_any(&["Z", "S", "T", "C", "J"])
            && (next.kind == Kind::Number || next.kind == Kind::Open && after.kind == Kind::Number)
            || word.index_after("STJ").is_some() && (stands_alone || next.kind == Kind::Comma);
        self.loops |= word.is("LOOP") && !stands_alone;
        self.nests |= word.is_any(&["WHILE", "DO", "BEGIN"])
            || word.is("THEN") && !next.is_any(&["GOTO", "GO", "HALT"]);
        self.begins += usize::from(word.is("BEGIN"));
        self.closers += usize::from(word.is_any(CLOSERS));
    }

    fn blocks(&self) -> Vec<Language> {
        let runs_to_end = self.begins == 0 && (self.closers > 0 || self.loops);
        if runs_to_end { vec![Language::Loop] } else { vec![Language::While, Language::Loop] }
    }
}
