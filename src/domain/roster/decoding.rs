//! From a file's bytes to text with plain line feeds.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Problem;
use crate::domain::{Error, Result};

const SAVE_AS: &str = "Save it as \"CSV UTF-8\" and try again.";
const OTHER_FORMATS: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a workbook (.xlsx, .ods or .numbers) or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook (.xls)"),
    (b"<?xml", "an XML workbook"),
    (b"<html", "a web page"),
    (b"<!DOCTYPE", "a web page"),
    (b"%PDF", "a PDF document"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\xff\xfe\0\0", "in UTF-32"),
    (b"\0\0\xfe\xff", "in UTF-32"),
];

fn line_after(text: &str) -> u32 {
    with_line_feeds(text.to_owned()).matches('\n').count() as u32 + 1
}

/// UTF-16 without its mark shows in the zero half of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(200)];
    let is_mostly_zero =
        |half| head.iter().skip(half).step_by(2).filter(|byte| **byte == 0).count() * 4 > head.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Problem> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text =
        String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => {
            let message = format!(
                "The file is in {}, but this line is not, or is cut short. {SAVE_AS}",
                encoding.name()
            );
            Err(Problem::on_line(line_after(&text), message))
        }
    }
}

fn with_line_feeds(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    for (index, part) in text.split('\r').enumerate() {
        if index > 0 && !part.starts_with('\n') {
            plain.push('\n');
        }
        plain.push_str(part);
    }
    plain
}

/// Also says whether Windows-1252 was assumed, since no file marks that.
pub fn decode(bytes: Vec<u8>) -> Result<(String, bool), Problem> {
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return Err(Problem::on_line(
            1,
            format!("The file is {format}, not a CSV file that can be read. {SAVE_AS}"),
        ));
    }
    let marked = Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0)));
    let (text, is_guessed) = match marked {
        Some((encoding, mark)) => (strictly(encoding, &{ bytes }[mark..])?, false),
        None => match String::from_utf8(bytes).map_err(|error| error.into_bytes()) {
            Ok(text) => (text, false),
            // A file that is mostly UTF-8 has been damaged, or joined with another.
            Err(bytes) if is_mostly_utf8(&bytes) => (strictly(UTF_8, &bytes)?, false),
            Err(bytes) => (WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned(), true),
        },
    };
    let mut text = with_line_feeds(text);
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok((text, is_guessed))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), invalid + chunk.invalid().len())
    });
    valid >= invalid
}

/// Text from another code page, read as Windows-1252, has symbols or capitals inside its words, or
/// long runs of accented letters.
fn looks_foreign(cell: &str) -> bool {
    let chars: Vec<_> = cell.chars().collect();
    let is_symbol = |c: char| "ƒ†‡ˆ‰‹›˜™•¢£¤¥¦§¨©¬¯±³µ¶¸¹¼½¾×÷‚".contains(c);
    chars.windows(4).any(|run| run.iter().all(|c| !c.is_ascii()))
        || chars
            .windows(3)
            .any(|run| run[0].is_alphabetic() && "¿¡…„«»".contains(run[1]) && run[2].is_alphabetic())
        || chars.windows(2).any(|pair| {
            (pair[0].is_lowercase() && pair[1].is_uppercase() && !pair[1].is_ascii())
                || (pair[0].is_alphabetic() && is_symbol(pair[1]))
                || (is_symbol(pair[0]) && pair[1].is_alphabetic())
        })
}

/// UTF-8 that some program has read as Windows-1252 and saved again.
fn is_garbled(cell: &str) -> bool {
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(cell);
    cell.contains(['Ã', 'Â', 'Ä', 'Å', 'Ð', 'Ñ', 'â']) && !is_lossy && str::from_utf8(&bytes).is_ok()
}

pub fn require_legible(cell: &str, is_code_page_guessed: bool) -> Result<()> {
    let cause = if cell.is_ascii() {
        return Ok(());
    } else if cell.contains(char::REPLACEMENT_CHARACTER) || is_garbled(cell) {
        "which a wrong encoding has garbled. Type it again"
    } else if is_code_page_guessed && looks_foreign(cell) {
        "so the file's encoding seems to be neither UTF-8 nor Windows-1252. Save it as \"CSV UTF-8\""
    } else {
        return Ok(());
    };
    Err(Error::bad_input("cell", format!("reads {}, {cause}", super::cells::quoted(cell))))
}
