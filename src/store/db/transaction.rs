//! A transaction's connection, which all of its statements share.

use futures_util::future::BoxFuture;
use sea_orm::QueryResult;
use tokio::sync::Mutex;

use super::{connection::Work, failure, pool::Lease};
use crate::domain::{Error, Result};

enum State {
    Open(Box<Lease>),
    /// After a failure PostgreSQL would answer COMMIT by rolling back, and SQLite may have left the
    /// transaction. Neither says so.
    Failed(Error),
    Over,
}

impl State {
    fn lease(&mut self) -> Result<&mut Lease> {
        match self {
            Self::Open(lease) if !lease.was_interrupted() => Ok(lease),
            Self::Failed(error) => Err(error.clone()),
            _ => Err(Error::internal("a transaction went on after its end, or after an abandoned statement")),
        }
    }
}

pub struct Transaction(Mutex<State>);

impl Transaction {
    pub fn on(lease: Lease) -> Self {
        Self(Mutex::new(State::Open(Box::new(lease))))
    }

    pub async fn run(&self, work: Work<'_>) -> Result<Vec<QueryResult>> {
        let mut state = self.0.lock().await;
        let outcome = state.lease()?.run(work).await.map_err(Error::from);
        outcome.inspect_err(|error| *state = State::Failed(error.clone()))
    }

    /// Boxed, like [`Db::run`](super::Db::run).
    pub fn commit(&self) -> BoxFuture<'_, Result<()>> {
        Box::pin(async {
            let mut state = std::mem::replace(&mut *self.0.lock().await, State::Over);
            state.lease()?.commit().await.map_err(failure::in_committing)
        })
    }
}
