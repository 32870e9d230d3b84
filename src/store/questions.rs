//! A statement that answers many questions at once, each by index lookups of its own.

use sea_orm::QueryResult;
use uuid::Uuid;

use super::{
    db::{Cells, Db, SharedTrips},
    dialect::{self, Asked, Question},
};
use crate::{domain::Result, turns::Turns};

/// The rest of one caller's questions wait behind these, and nobody else does.
const SEATS_FOR_ONE: usize = 32;

pub struct Questions {
    asked: &'static Asked,
    sql: String,
    trips: SharedTrips<Question, Vec<QueryResult>>,
    askers: Turns<Uuid>,
}

impl Questions {
    /// Each row has the number of the question that it answers, and then the columns.
    pub fn new(db: &Db, asked: &'static Asked, columns: &str, source: &str, most_rows: usize) -> Self {
        let sql =
            dialect::of(db).for_each_question(asked, &format!("asked.number, {columns}"), source, most_rows);
        Self { asked, sql, trips: SharedTrips::default(), askers: Turns::new(SEATS_FOR_ONE) }
    }

    /// Each question's rows.
    pub async fn ask_all(&self, db: &Db, questions: Vec<Question>) -> Result<Vec<Vec<QueryResult>>> {
        let mut answers = Vec::from_iter(questions.iter().map(|_| Vec::new()));
        for row in
            db.run(db.engine().sql(&self.sql, dialect::of(db).questions(self.asked, questions))).await?
        {
            answers[Cells::of(&row).take::<i64>()? as usize - 1].push(row);
        }
        Ok(answers)
    }

    /// Requests that come together share the statement, so what one question adds to it must be bounded.
    pub async fn ask_in_company(
        &self,
        db: &Db,
        secret_hash: [u8; 32],
        question: Question,
    ) -> Result<Vec<QueryResult>> {
        let asker = db.caller().unwrap_or_else(|| Uuid::from_bytes(secret_hash.as_chunks().0[0]));
        let db = &db.on_its_own();
        if db.is_in_transaction() {
            return Ok(self.ask_all(db, vec![question]).await?.remove(0));
        }
        let _seat = self.askers.take(asker).await;
        self.trips.ask(question, |all| self.ask_all(db, all)).await
    }
}
