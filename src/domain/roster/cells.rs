//! The text of single cells: loose matching, and the guard against spreadsheet formulas.

use unicode_normalization::UnicodeNormalization;

use crate::domain::{Error, Result, enums::ProjectRole, search, text};

/// For a message: escaped, and cut short.
pub fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(60).collect::<String>())
}

/// Only the letters and digits, without case or accents.
pub fn loosely(cell: &str) -> String {
    search::fold(cell).chars().filter(|c| c.is_alphanumeric()).collect()
}

pub fn role(cell: &str) -> Result<ProjectRole> {
    match loosely(cell).trim_start_matches("project") {
        "admin" | "administrator" => Ok(ProjectRole::ProjectAdmin),
        "coordinator" => Ok(ProjectRole::ProjectCoordinator),
        "participant" => Ok(ProjectRole::ProjectParticipant),
        _ => Err(Error::bad_input(
            "cell",
            format!("is {}. Write admin, coordinator or participant", quoted(cell)),
        )),
    }
}

fn could_run(text: &str) -> bool {
    text.trim_start_matches(['\'', '"', ' ']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// An apostrophe makes a spreadsheet take a cell as text. One that splits on semicolons begins a new
/// cell after each, so those places are guarded too.
pub fn defuse(cell: &str) -> String {
    cell.split_inclusive(';').flat_map(|part| [if could_run(part) { "'" } else { "" }, part]).collect()
}

/// A cell as its writer meant it: trimmed, composed, and without what [`defuse`] added.
pub fn tidy(raw: &str) -> String {
    let mut cell = raw.trim_matches(text::is_padding);
    // A space after the delimiter keeps a CSV reader from seeing the quotes.
    if raw.starts_with(' ') {
        let unquoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        cell = unquoted.map_or(cell, str::trim);
    }
    let parts = cell
        .split_inclusive(';')
        .map(|part| part.strip_prefix('\'').filter(|rest| could_run(rest)).unwrap_or(part));
    let cell: String = parts.collect();
    if cell.is_ascii() { cell } else { cell.nfc().collect() }
}
