//! An error that points at its place in a file.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Characters of a source line shown before a marker, and at most under and after it.
const CONTEXT: usize = 60;

/// The result of reading a user's file.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault in a user's file: what is wrong, where, and what would work.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    message: String,
    file: Option<String>,
    excerpt: Option<Excerpt>,
    help: Vec<String>,
}

/// The part of one source line that surrounds a fault.
#[derive(Clone, PartialEq, Eq)]
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl Error {
    /// An error with no place.
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            file: None,
            excerpt: None,
            help: Vec::new(),
        }))
    }

    /// Adds a line that says what would work.
    #[must_use]
    #[doc(hidden)]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Names the file at fault, unless one is named already.
    #[must_use]
    #[doc(hidden)]
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Points at the bytes `span` of `text`, unless the error has a place already.
    #[must_use]
    #[doc(hidden)]
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.0
            .excerpt
            .get_or_insert_with(|| Excerpt::new(text, span));
        self
    }

    /// The same place with another message.
    #[must_use]
    #[doc(hidden)]
    pub fn saying(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    /// Names the key whose value is at fault.
    pub(super) fn about(mut self, key: &str) -> Self {
        self.0.message = format!("{}: {}", quoted(key), self.0.message);
        self
    }

    /// What is wrong, without the place and the help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The message and the help, without the file and the line.
    #[doc(hidden)]
    pub fn without_place(&self) -> String {
        let mut bare = self.clone();
        (bare.0.file, bare.0.excerpt) = (None, None);
        bare.to_string()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.line)
    }
}

impl Excerpt {
    fn new(source: &str, span: Range<usize>) -> Self {
        let last = source.trim_end_matches('\n').len();
        let (above, below) = source.split_at(source.floor_char_boundary(span.start.min(last)));
        let before = above.rsplit('\n').next().unwrap_or_default();
        let rest = below.split('\n').next().unwrap_or_default();
        let (marked, after) = rest.split_at(rest.floor_char_boundary(span.len()));
        let column = before.chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let mut text = String::from(if hidden > 0 { "..." } else { "" });
        text.extend(before.chars().skip(hidden).map(printable));
        let start = text.len();
        text += &shortened(marked, CONTEXT);
        let marked = start..text.len();
        text += &shortened(after, CONTEXT);
        Self {
            line: above.matches('\n').count() + 1,
            column: column + 1,
            text,
            marked,
        }
    }

    /// The numbered line and its marker.
    fn render(&self) -> String {
        let snippet = Snippet::source(&self.text)
            .line_start(self.line)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        Renderer::plain()
            .term_width(8 * CONTEXT)
            .render(&[Group::with_level(Level::ERROR).element(snippet)])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prose = |text: &str| {
            let lines: Vec<_> = text.lines().map(|line| shortened(line, 2000)).collect();
            lines.join("\n")
        };
        f.write_str(&prose(&self.0.message))?;
        let file = self.0.file.as_deref().map(|file| shortened(file, 1000));
        let digits = self.line().map_or(1, |line| line.to_string().len());
        let margin = " ".repeat(digits);
        match (&self.0.excerpt, file) {
            (Some(excerpt), file) => {
                let file = file.unwrap_or_else(|| "input".into());
                write!(
                    f,
                    "\n{margin}--> {file}:{}:{}",
                    excerpt.line, excerpt.column
                )?;
                write!(f, "\n{}", excerpt.render().trim_end())?;
            }
            (None, Some(file)) => write!(f, "\n{margin}--> {file}")?,
            (None, None) => {}
        }
        for help in &self.0.help {
            write!(f, "\n{margin} = help: {}", prose(help))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// Replaces what could move a terminal's cursor or reorder its text.
fn printable(character: char) -> char {
    match character {
        '\t' => ' ',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

fn shortened(text: &str, limit: usize) -> String {
    let mut characters = text.chars();
    let mut short: String = characters.by_ref().take(limit).map(printable).collect();
    if characters.next().is_some() {
        short += "...";
    }
    short
}

/// A user's word in backquotes, short enough for a message.
pub(crate) fn quoted(word: &str) -> String {
    format!("`{}`", shortened(word, CONTEXT))
}
