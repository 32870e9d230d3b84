//! Finds the header and the delimiter, and splits the lines below into cells.

use csv::{ReaderBuilder, StringRecord};

use super::{Column, Problem, cells};
use crate::domain::{email, text};

const DELIMITERS: [u8; 4] = *b",;\t|";
const ROWS_SAMPLED: usize = 10_000;
const LINES_ABOVE_HEADER: usize = 100;

type Positions = [Option<usize>; Column::ALL.len()];

pub struct Layout {
    delimiter: u8,
    /// Where the header begins, as a byte offset and a line number.
    start: (usize, u32),
    headings: StringRecord,
    positions: Positions,
}

pub struct Record {
    pub line: u32,
    cells: StringRecord,
    positions: Positions,
}

impl Record {
    pub fn cell(&self, column: Column) -> String {
        self.positions[column as usize]
            .and_then(|position| self.cells.get(position))
            .map(cells::tidy)
            .unwrap_or_default()
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Excel's `sep=;` line.
fn declared_delimiter(text: &str) -> Option<u8> {
    let line = text
        .lines()
        .find(|line| !line.trim().is_empty())?
        .trim_start_matches(['"', ' '])
        .to_ascii_lowercase();
    line.strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
}

impl Layout {
    /// The header is the line, above the first address, that names the most columns.
    pub fn find(text: &str, has_projects: bool) -> Result<Self, Problem> {
        let delimiters = declared_delimiter(text).map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
        let (mut best, mut offset) = (None::<Self>, 0);
        for (line, number) in text.split_inclusive('\n').zip(1..).take(LINES_ABOVE_HEADER) {
            if best.is_some() && line.contains('@') {
                break;
            }
            for delimiter in delimiters.iter().filter(|_| !line.trim().is_empty()) {
                let candidate = Self::try_header(text, (offset, number), *delimiter);
                if candidate.known_columns() > best.as_ref().map_or(0, Self::known_columns) {
                    best = Some(candidate);
                }
            }
            offset += line.len();
        }
        let expected = Column::ALL.map(Column::name).join(", ");
        let no_header = || {
            let cause = if text.trim().is_empty() {
                "The file is empty"
            } else {
                "No line is a header with an `email` column"
            };
            Problem {
                column: Some("email"),
                ..Problem::on_line(1, format!("{cause}. Begin with a line of these names: {expected}."))
            }
        };
        let layout = best.ok_or_else(no_header)?;
        layout.check(has_projects)?;
        layout.check_above(text)?;
        Ok(layout)
    }

    fn try_header(text: &str, start: (usize, u32), delimiter: u8) -> Self {
        let head = &text[start.0..text.floor_char_boundary(start.0 + 65_536)];
        let headings = reader(head, delimiter).records().next().and_then(Result::ok).unwrap_or_default();
        let positions = Column::ALL.map(|column| {
            let by_own_name =
                headings.iter().position(|heading| cells::loosely(heading) == column.own_spelling());
            by_own_name.or_else(|| headings.iter().position(|heading| column.is_headed(heading)))
        });
        Self { delimiter, start, headings, positions }
    }

    fn known_columns(&self) -> usize {
        self.positions[Column::Email as usize].map_or(0, |_| self.positions.iter().flatten().count())
    }

    fn check(&self, has_projects: bool) -> Result<(), Problem> {
        let unused = || {
            self.headings
                .iter()
                .enumerate()
                .filter(|(position, _)| !self.positions.contains(&Some(*position)))
        };
        for column in Column::ALL.into_iter().filter(|column| has_projects || *column != Column::Project) {
            let name = column.name();
            let message = match self.positions[column as usize]
                .map(|position| cells::loosely(&self.headings[position]))
            {
                Some(chosen) => unused()
                    .find(|(_, other)| {
                        column.is_headed(other)
                            && (chosen != column.own_spelling() || chosen == cells::loosely(other))
                    })
                    .map(|(_, other)| {
                        format!(
                            "Two columns could be `{name}`; the second is {}. Remove or rename one.",
                            cells::quoted(other)
                        )
                    }),
                None if column == Column::Project => {
                    Some("The header has no `project` column. Add one.".to_owned())
                }
                None => unused().find(|(_, heading)| heading.len() < 200 && column.resembles(heading)).map(
                    |(_, heading)| {
                        format!(
                            "The column {} may mean `{name}`. If so, name it that; if not, remove it.",
                            cells::quoted(heading)
                        )
                    },
                ),
            };
            if let Some(message) = message {
                return Err(Problem { line: self.start.1, column: Some(name), message });
            }
        }
        Ok(())
    }

    /// Sorting a sheet together with its header leaves rows above it.
    fn check_above(&self, text: &str) -> Result<(), Problem> {
        let is_row = |line: &str| {
            let cells =
                reader(line, self.delimiter).records().next().and_then(Result::ok).unwrap_or_default();
            email::check(&Record { line: 0, cells, positions: self.positions }.cell(Column::Email), "cell")
                .is_ok()
        };
        match text[..self.start.0].lines().zip(1..).find(|(line, _)| is_row(line)) {
            Some((_, line)) => {
                Err(Problem::on_line(line, "This row stands above the header. Move it below, or remove it."))
            }
            None => Ok(()),
        }
    }

    /// With no `access_end`, a column of dates that lie ahead may be it, under any name in any language.
    pub fn check_for_hidden_end(&self, text: &str, lies_ahead: impl Fn(&str) -> bool) -> Result<(), Problem> {
        if self.positions[Column::End as usize].is_some() {
            return Ok(());
        }
        for record in self.records(text).flatten().take(ROWS_SAMPLED) {
            let mut unused =
                record.cells.iter().enumerate().filter(|(place, _)| !self.positions.contains(&Some(*place)));
            if let Some((place, _)) = unused.find(|(_, cell)| lies_ahead(&cells::tidy(cell))) {
                let heading = cells::quoted(self.headings.get(place).unwrap_or_default());
                let message = format!(
                    "The column {heading} has future dates and may mean `access_end`. If so, name it that; if not, remove it."
                );
                return Err(Problem { line: record.line, column: Some(Column::End.name()), message });
            }
        }
        Ok(())
    }

    /// The rows below the header, without the blank ones.
    pub fn records<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Result<Record, Problem>> + 'a {
        let body = &text[self.start.0..];
        let (mut counted, mut line) = (0, self.start.1);
        reader(body, self.delimiter).into_records().flatten().enumerate().filter_map(move |(index, cells)| {
            // A record's position includes the blank lines before it.
            let position = usize::try_from(cells.position()?.byte()).ok()?;
            let start = body.len() - body.get(position..)?.trim_start_matches('\n').len();
            line += body[counted..start].matches('\n').count() as u32;
            counted = start;
            let is_blank = cells.iter().all(|cell| cell.chars().all(text::is_padding));
            let record = self.check_shape(body, line, cells).map(|cells| Record {
                line,
                cells,
                positions: self.positions,
            });
            (!is_blank && (index > 0 || record.is_err())).then_some(record)
        })
    }

    fn check_shape(&self, body: &str, line: u32, cells: StringRecord) -> Result<StringRecord, Problem> {
        let is_row = |line: &str| {
            line.contains('@')
                && line.bytes().filter(|byte| *byte == self.delimiter).count() + 1
                    >= self.headings.len().min(3)
        };
        let never_closes = |cell: &str| {
            cell.lines().skip(1).any(|line| line.contains('@')) && body.ends_with(&cell.replace('"', "\"\""))
        };
        if cells.iter().any(|cell| cell.lines().skip(1).any(is_row) || never_closes(cell)) {
            Err(Problem::on_line(
                line,
                "A quotation mark opens on this line and swallows the rows below. Close or remove it.",
            ))
        } else if cells.iter().skip(self.headings.len()).any(|cell| !cell.trim().is_empty()) {
            let (found, expected) = (cells.len(), self.headings.len());
            let message = format!(
                "This row has {found} cells and the header {expected}. Quote any text that holds the delimiter."
            );
            Err(Problem::on_line(line, message))
        } else {
            Ok(cells)
        }
    }
}
