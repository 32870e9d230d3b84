//! Conditions that every list shares: words in a folded column, and one of several values.

use sea_orm::{
    ColumnTrait, Condition, Value,
    sea_query::{Expr, ExprTrait, LikeExpr},
};

use crate::domain::text::Search;

/// For `LIKE … ESCAPE '!'`, in which the word is plain text.
pub fn pattern(word: &str) -> String {
    format!("%{}%", word.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}

pub fn contains(column: impl ColumnTrait, search: &Search) -> Condition {
    let like =
        |word: &String| Expr::col(column.as_column_ref()).like(LikeExpr::new(pattern(word)).escape('!'));
    search.words().iter().map(like).fold(Condition::all(), Condition::add)
}

/// Each value once, so that a list of enum values stays as short as the enum.
pub fn distinct<T: Copy + PartialEq>(values: &[T]) -> Vec<T> {
    values.iter().fold(Vec::new(), |mut seen, value| {
        if !seen.contains(value) {
            seen.push(*value);
        }
        seen
    })
}

/// An empty list does not filter.
pub fn one_of<T: Copy + PartialEq + Into<Value>>(column: impl ColumnTrait, values: &[T]) -> Condition {
    Condition::all().add_option((!values.is_empty()).then(|| column.is_in(distinct(values))))
}
