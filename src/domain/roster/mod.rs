//! The CSV roster: read as people really save it, and never misread in silence.

mod cells;
mod columns;
pub mod dates;
mod decoding;
mod layout;
pub mod writing;

use std::collections::HashMap;

use chrono_tz::Tz;

pub use self::columns::Column;
use self::{
    dates::Side,
    layout::{Layout, Record},
};
use super::{
    Error, Result, Timestamp, Window, email,
    enums::{DateOrder, ProjectRole},
    invitation, text,
};

const MOST_PROBLEMS: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Problem {
    pub line: u32,
    pub column: Option<&'static str>,
    pub message: String,
}

impl Problem {
    fn on_line(line: u32, message: impl Into<String>) -> Self {
        Self { line, column: None, message: message.into() }
    }

    /// An error about an API field, reworded to be about a column.
    pub fn in_cell(line: u32, column: Column, error: &Error) -> Self {
        let message = match error.field {
            Some(field) => error.message.replace(&format!("`{field}`"), &format!("`{}`", column.name())),
            None => error.message.clone(),
        };
        Self { line, column: Some(column.name()), message }
    }
}

/// Bounded, since a wrong file has a problem on each of its million lines.
#[derive(Default)]
pub struct Problems {
    listed: Vec<Problem>,
    left_out: usize,
}

impl Problems {
    pub fn add(&mut self, problem: Problem) {
        if self.listed.len() < MOST_PROBLEMS { self.listed.push(problem) } else { self.left_out += 1 }
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn into_sorted(mut self) -> Vec<Problem> {
        self.listed.sort_by_key(|problem| problem.line);
        if let Some(last) = self.listed.last().filter(|_| self.left_out > 0) {
            let message = format!("{} more problems are not listed. Mend these first.", self.left_out);
            self.listed.push(Problem::on_line(last.line, message));
        }
        self.listed
    }
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub now: Timestamp,
    pub zone: Tz,
    pub date_order: Option<DateOrder>,
    /// Without it, the `project` column is ignored and every row is for project 0.
    pub has_projects: bool,
}

pub struct Person {
    pub email: String,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
}

/// A row. People and projects are numbered, which keeps a million rows small.
#[derive(Clone, Copy)]
pub struct Entry {
    pub line: u32,
    pub person: u32,
    pub project: u32,
    pub role: ProjectRole,
    pub window: Window,
}

#[derive(Default)]
pub struct Roster {
    pub people: Vec<Person>,
    /// Each name, with the line that first uses it.
    pub projects: Vec<(String, u32)>,
    pub entries: Vec<Entry>,
    pub problems: Problems,
}

impl Roster {
    pub fn read(bytes: Vec<u8>, reading: Reading) -> Self {
        let mut reader = Reader::new(reading);
        if let Err(problem) = reader.read_all(bytes) {
            reader.roster.problems.add(problem);
        }
        reader.roster
    }
}

struct Reader {
    reading: Reading,
    is_code_page_guessed: bool,
    roster: Roster,
    person_numbers: HashMap<String, u32>,
    project_numbers: HashMap<String, u32>,
}

impl Reader {
    fn new(reading: Reading) -> Self {
        let (person_numbers, project_numbers) = Default::default();
        Self {
            reading,
            is_code_page_guessed: false,
            roster: Roster::default(),
            person_numbers,
            project_numbers,
        }
    }

    fn read_all(&mut self, bytes: Vec<u8>) -> Result<(), Problem> {
        let (text, is_guessed) = decoding::decode(bytes)?;
        self.is_code_page_guessed = is_guessed;
        let layout = Layout::find(&text, self.reading.has_projects)?;
        let Reading { now, zone, .. } = self.reading;
        // A separator keeps a number, such as a staff number, from passing for a date.
        let lies_ahead = |cell: &str| {
            let ends = [DateOrder::DayFirst, DateOrder::MonthFirst]
                .map(|order| dates::read(cell, Side::End, zone, Some(order)));
            !cell.bytes().all(|byte| byte.is_ascii_digit()) && ends.into_iter().flatten().any(|end| end > now)
        };
        layout.check_for_hidden_end(&text, lies_ahead)?;
        if self.reading.date_order.is_none() {
            let records = layout.records(&text).flatten();
            let hints = records
                .flat_map(|record| [Column::Start, Column::End].map(|c| dates::order_shown(&record.cell(c))));
            self.reading.date_order = dates::unanimous(hints.flatten());
        }
        for record in layout.records(&text) {
            match record {
                Ok(record) => drop(self.read_row(&record)),
                Err(problem) => self.roster.problems.add(problem),
            }
        }
        Ok(())
    }

    /// `None` for a cell with a problem, and `Some(None)` for an empty one.
    fn cell<T>(
        &mut self,
        record: &Record,
        column: Column,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Option<Option<T>> {
        let cell = record.cell(column);
        let value = match text::is_blank(&cell) {
            true if matches!(column, Column::Email | Column::Project) => {
                Err(Error::bad_input("cell", "is empty. Fill it in"))
            }
            true => Ok(None),
            false => decoding::require_legible(&cell, self.is_code_page_guessed)
                .and_then(|()| read(&cell))
                .map(Some),
        };
        value.map_err(|error| self.roster.problems.add(Problem::in_cell(record.line, column, &error))).ok()
    }

    /// Every cell is read before any is given up on, so that one run reports all of a row's problems.
    fn read_row(&mut self, record: &Record) -> Option<()> {
        let Reading { zone, date_order, has_projects, .. } = self.reading;
        let name = |cell: &str| text::NAME.check(cell, "cell");
        let email = self.cell(record, Column::Email, |cell| email::check(cell, "cell"));
        let (first_name, last_name) =
            (self.cell(record, Column::FirstName, name), self.cell(record, Column::LastName, name));
        let project = if has_projects { self.cell(record, Column::Project, name) } else { Some(None) };
        let role = self.cell(record, Column::Role, cells::role);
        let start = self.cell(record, Column::Start, |cell| dates::read(cell, Side::Start, zone, date_order));
        let end = self.cell(record, Column::End, |cell| dates::read(cell, Side::End, zone, date_order));
        let (line, window) = (record.line, Window { start: start?, end: end? });
        invitation::require_order(window)
            .map_err(|error| self.roster.problems.add(Problem::in_cell(line, Column::End, &error)))
            .ok()?;

        let (person, project, role) =
            (Person { email: email??, first_name: first_name?, last_name: last_name? }, project?, role?);
        let (person, project) =
            (self.number_person(person), project.map_or(0, |name| self.number_project(name, line)));
        self.roster.entries.push(Entry {
            line,
            person,
            project,
            role: role.unwrap_or(ProjectRole::ProjectParticipant),
            window,
        });
        Some(())
    }

    /// The first row that gives one of a person's names settles it.
    fn number_person(&mut self, person: Person) -> u32 {
        let people = &mut self.roster.people;
        let number = *self.person_numbers.entry(email::key(&person.email)).or_insert(people.len() as u32);
        match people.get_mut(number as usize) {
            Some(known) => {
                known.first_name = known.first_name.take().or(person.first_name);
                known.last_name = known.last_name.take().or(person.last_name);
            }
            None => people.push(person),
        }
        number
    }

    fn number_project(&mut self, name: String, line: u32) -> u32 {
        let projects = &mut self.roster.projects;
        *self.project_numbers.entry(text::key(&name)).or_insert_with(|| {
            projects.push((name, line));
            projects.len() as u32 - 1
        })
    }
}
