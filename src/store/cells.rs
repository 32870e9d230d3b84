//! Reads a row from left to right. For the busiest rows, where finding each column by its name
//! and checking its type would cost more than reading it.

use sea_orm::{
    ActiveEnum, EntityName, IdenStatic, Iterable, QueryResult,
    sqlx::{Decode, Postgres, Row as _, Sqlite},
};

use super::row::{Column, Row};
use crate::domain::{Error, Result, Timestamp};

pub struct Cells<'r> {
    row: &'r QueryResult,
    next: usize,
}

impl<'r> Cells<'r> {
    pub fn of(row: &'r QueryResult) -> Self {
        Self::from(row, 0)
    }

    pub fn from(row: &'r QueryResult, next: usize) -> Self {
        Self { row, next }
    }

    /// The next cell, without moving on.
    pub fn peek<T: Decode<'r, Postgres> + Decode<'r, Sqlite>>(&self) -> Result<T> {
        match (self.row.try_as_pg_row(), self.row.try_as_sqlite_row()) {
            (Some(row), _) => Ok(row.try_get_unchecked(self.next)?),
            (_, Some(row)) => Ok(row.try_get_unchecked(self.next)?),
            _ => Err(Error::internal("a row came from neither engine")),
        }
    }

    pub fn take<T: Decode<'r, Postgres> + Decode<'r, Sqlite>>(&mut self) -> Result<T> {
        self.peek().inspect(|_| self.next += 1)
    }

    pub fn time(&mut self) -> Result<Timestamp> {
        self.take().map(Timestamp)
    }

    pub fn optional_time(&mut self) -> Result<Option<Timestamp>> {
        Ok(self.take::<Option<_>>()?.map(Timestamp))
    }

    pub fn choice<E: ActiveEnum<Value = String>>(&mut self) -> Result<E> {
        Ok(E::try_from_value(&self.take()?)?)
    }
}

/// A row that can be read by position, and so also from the middle of a join.
pub trait Positional: Row {
    /// In the order of the entity's columns.
    fn from_cells(cells: &mut Cells<'_>) -> Result<Self>;

    /// As SQL, qualified by the table's name.
    fn column_list() -> String {
        let table = Self::Entity::default().table_name();
        let names = Column::<Self>::iter().flat_map(|column| [", ", table, ".", column.as_str()]);
        names.skip(1).collect()
    }
}
