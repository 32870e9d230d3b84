//! What text may be stored, and how it is compared.

use caseless::Caseless;
use unicode_normalization::{UnicodeNormalization, char::canonical_combining_class};

use super::{Error, Result};

/// A length in characters, and whether the text may have several lines.
#[derive(Clone, Copy)]
pub struct Shape {
    most: usize,
    multiline: bool,
}

pub const NAME: Shape = Shape { most: 200, multiline: false };
pub const PROFILE_NAME: Shape = Shape { most: 100, multiline: false };
pub const EXTERNAL_ID: Shape = Shape { most: 50, multiline: false };
pub const REMARK: Shape = Shape { most: 1000, multiline: true };
pub const FREE_TEXT: Shape = Shape { most: 4000, multiline: true };
const EMAIL: Shape = Shape { most: 254, multiline: false };

impl Shape {
    /// Returns the text without surrounding space.
    pub fn check(self, text: &str, field: &'static str) -> Result<String> {
        let is_forbidden = |c: char| c.is_control() && !(self.multiline && matches!(c, '\n' | '\r' | '\t'));
        let text = text.trim_matches(|c: char| is_padding(c) && (!c.is_control() || c.is_ascii_whitespace()));
        if text.is_empty() {
            Err(Error::bad_input(field, "must not be blank"))
        } else if text.chars().any(is_forbidden) {
            Err(Error::bad_input(field, "must not contain control characters"))
        } else if text.chars().count() > self.most {
            Err(Error::bad_input(field, format!("must have at most {} characters", self.most)))
        } else {
            Ok(text.to_owned())
        }
    }

    pub fn optional(self, text: Option<String>, field: &'static str) -> Result<Option<String>> {
        text.map(|text| self.check(&text, field)).transpose()
    }
}

/// White space, and the invisible marks that come along with pasted text.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub fn email(text: &str, field: &'static str) -> Result<String> {
    let email = EMAIL.check(text, field)?;
    let is_part = |part: &str| {
        !part.split('.').any(str::is_empty) && !part.contains(|c| is_padding(c) || "@<>,;".contains(c))
    };
    match email.split_once('@') {
        Some((local, domain)) if is_part(local) && is_part(domain) => Ok(email),
        _ => Err(Error::bad_input(field, "must be one email address, such as ada@example.org")),
    }
}

pub fn slug(text: &str, field: &'static str) -> Result<String> {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9'));
    if text.len() <= 63 && text.split('-').all(is_word) {
        Ok(text.to_owned())
    } else {
        Err(Error::bad_input(
            field,
            "must be up to 63 lower-case letters and digits, with hyphens between them",
        ))
    }
}

pub fn color(text: &str, field: &'static str) -> Result<String> {
    match text.strip_prefix('#') {
        Some(digits) if digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit()) => {
            Ok(text.to_owned())
        }
        _ => Err(Error::bad_input(field, "must be written #rrggbb, such as #2f6fed")),
    }
}

pub fn password(text: &str, field: &'static str) -> Result<()> {
    match text.chars().count() {
        8..=256 => Ok(()),
        _ => Err(Error::bad_input(field, "must have 8 to 256 characters")),
    }
}

/// What makes two names or emails the same: letter case and surrounding space do not count.
pub fn key(text: &str) -> String {
    text.trim_matches(is_padding).chars().flat_map(char::to_lowercase).nfc().collect()
}

/// What searches compare: neither case nor accents count, in any script.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in text.nfkd().default_case_fold().nfkd().filter(|c| canonical_combining_class(*c) == 0) {
        // Unicode has no decomposition for these, but people type them this way.
        match c {
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' | 'ð' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            '’' => folded.push('\''),
            _ => folded.push(c),
        }
    }
    folded
}

/// The stored `search` column of a row with these fields.
pub fn searchable<'a>(fields: impl IntoIterator<Item = &'a String>) -> String {
    fields.into_iter().map(|field| fold(field)).collect::<Vec<_>>().join(" ")
}

/// The folded words of a search. None of them filters nothing.
#[derive(Clone, Debug, Default)]
pub struct Search(Vec<String>);

impl Search {
    pub fn parse(text: Option<&str>) -> Result<Self> {
        let Some(text) = text.filter(|text| !text.chars().all(is_padding)) else {
            return Ok(Self::default());
        };
        let text = Shape { multiline: true, ..NAME }.check(text, "search")?;
        let mut words: Vec<_> = fold(&text).split_whitespace().map(str::to_owned).collect();
        words.sort();
        words.dedup();
        Ok(Self(words))
    }

    pub fn words(&self) -> &[String] {
        &self.0
    }
}
