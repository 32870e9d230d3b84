//! A transaction's connection, which all of its statements share.

use futures_util::future::BoxFuture;
use tokio::sync::Mutex;

use super::{
    connection::{Intake, Work},
    failure,
    pool::Lease,
    rows::Rows,
};
use crate::{
    domain::{Error, Result},
    turns::Turn,
};

enum State {
    /// With its caller's turn at the writers.
    Open(Box<(Lease, Option<Turn>)>),
    /// After a failure PostgreSQL would answer COMMIT by rolling back, and SQLite may have left the
    /// transaction. Neither says so.
    Failed(Error),
    Over,
}

impl State {
    fn lease(&mut self) -> Result<&mut Lease> {
        match self {
            Self::Open(held) if !held.0.was_interrupted() => Ok(&mut held.0),
            Self::Failed(error) => Err(error.clone()),
            _ => Err(Error::internal("a transaction went on after its end, or after an abandoned statement")),
        }
    }
}

pub struct Transaction(Mutex<State>);

impl Transaction {
    pub fn on(lease: Lease, turn: Option<Turn>) -> Self {
        Self(Mutex::new(State::Open(Box::new((lease, turn)))))
    }

    pub async fn run(&self, work: Work<'_>, rows: &mut dyn Rows) -> Result<()> {
        let mut state = self.0.lock().await;
        let outcome = state.lease()?.run(work, &mut Intake::free(rows)).await.map_err(Error::from);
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
