//! Connections, lent one at a time. Readers and writers each have a pool.
//!
//! sqlx's pool pings a connection each time that it comes back, which doubles the round trips of a
//! one-statement request, and it cannot stop a statement that its caller has left.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError, atomic::AtomicUsize},
    time::Duration,
};

use futures_util::future::join_all;
use sea_orm::{QueryResult, sqlx};
use tokio::{
    runtime::Handle,
    sync::{OwnedSemaphorePermit, Semaphore},
    time::timeout,
};

use super::{
    connection::{Connection, Intake, Work},
    failure,
    lifecycle::{Birth, Lifecycle, Purpose},
    options::LONGEST_WAIT,
};

/// How long closing waits for connections that are still lent.
const CLOSING_TIME: Duration = Duration::from_secs(5);

pub struct Pool {
    lifecycle: Arc<Lifecycle>,
    purpose: Purpose,
    size: u32,
    slots: Arc<Semaphore>,
    idle: Mutex<Vec<(Connection, Birth)>>,
}

impl Pool {
    pub fn new(lifecycle: &Arc<Lifecycle>, purpose: Purpose, size: u32) -> Arc<Self> {
        let slots = Arc::new(Semaphore::new(size as usize));
        Arc::new(Self { lifecycle: lifecycle.clone(), purpose, size, slots, idle: Mutex::default() })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(Connection, Birth)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Closes the idle connections that are no longer trusted.
    pub fn weed(&self) {
        for (connection, _) in self.idle().extract_if(.., |(_, birth)| !self.lifecycle.trusts(*birth)) {
            let lifecycle = self.lifecycle.clone();
            tokio::spawn(async move { lifecycle.close(connection).await });
        }
    }

    pub async fn lease(self: &Arc<Self>) -> sqlx::Result<Lease> {
        let slot = timeout(LONGEST_WAIT, self.slots.clone().acquire_owned()).await;
        let slot = slot.map_err(|_| sqlx::Error::PoolTimedOut)?.map_err(|_| sqlx::Error::PoolClosed)?;
        self.weed();
        let idle = self.idle().pop();
        let (connection, birth) = match idle {
            Some(idle) => idle,
            None => Box::pin(self.lifecycle.open(self.purpose)).await.map_err(failure::in_connecting)?,
        };
        let (pool, state) = (self.clone(), State::Ready);
        Ok(Lease(Some(Loan { pool, connection, birth, state, is_in_transaction: false, _slot: slot })))
    }

    /// For work that can be repeated: a read, or the beginning of a transaction.
    async fn start(
        self: &Arc<Self>,
        work: Work<'_>,
        intake: &mut Intake<'_>,
        begins: bool,
    ) -> sqlx::Result<Lease> {
        let mut may_repeat = true;
        loop {
            let mut lease = self.lease().await?;
            lease.loan().is_in_transaction = begins;
            match lease.run(work, intake).await {
                Err(error) if may_repeat && failure::calls_for_another_connection(&error) => {
                    may_repeat = false
                }
                outcome => return outcome.map(|()| lease),
            }
        }
    }

    pub async fn read(self: &Arc<Self>, work: Work<'_>, intake: &mut Intake<'_>) -> sqlx::Result<()> {
        self.start(work, intake, false).await.map(drop)
    }

    pub async fn begin(self: &Arc<Self>, script: &str) -> sqlx::Result<(Lease, Vec<QueryResult>)> {
        let mut rows = Vec::new();
        Ok((self.start(Work::Script(script), &mut Intake::free(&mut rows), true).await?, rows))
    }

    pub async fn close(&self) {
        let _all = timeout(CLOSING_TIME, self.slots.acquire_many(self.size)).await;
        self.slots.close();
        let idle = std::mem::take(&mut *self.idle());
        join_all(idle.into_iter().map(|(connection, _)| self.lifecycle.close(connection))).await;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Ready,
    Running,
    /// Cancelled while it waits for a standby, a commit would take effect without that standby.
    Committing,
    /// The driver loses its place in a `COPY` that fails or is cut short.
    Copying,
    Lost,
}

struct Loan {
    pool: Arc<Pool>,
    connection: Connection,
    birth: Birth,
    state: State,
    is_in_transaction: bool,
    /// Kept until the backend is free or gone, so that callers who give up cannot multiply backends.
    _slot: OwnedSemaphorePermit,
}

impl Loan {
    async fn run(&mut self, work: Work<'_>, intake: &mut Intake<'_>, during: State) -> sqlx::Result<()> {
        let (lifecycle, backend, rows) =
            (&self.pool.lifecycle, self.connection.backend(), AtomicUsize::new(0));
        self.state = during;
        let outcome = lifecycle.watch(backend, &rows, self.connection.run(work, intake, &rows)).await;
        self.conclude(outcome)
    }

    async fn end(&mut self, command: &str, during: State) -> sqlx::Result<()> {
        self.run(Work::Script(command), &mut Intake::free(&mut Vec::new()), during).await?;
        self.is_in_transaction = false;
        Ok(())
    }

    fn conclude<T>(&mut self, outcome: sqlx::Result<T>) -> sqlx::Result<T> {
        self.state = match &outcome {
            Err(error) if self.state == State::Copying || failure::is_connection_lost(error) => State::Lost,
            _ => State::Ready,
        };
        outcome.inspect_err(|error| self.pool.lifecycle.learn_from(error, self.birth))
    }

    fn give_back(self) {
        self.pool.idle().push((self.connection, self.birth));
    }

    async fn settle(mut self) {
        if self.state == State::Copying {
            self.state = State::Lost;
        }
        let (lifecycle, mut is_fit) = (self.pool.lifecycle.clone(), self.state != State::Lost);
        if matches!(self.state, State::Running | State::Committing) {
            let outcome = lifecycle.see_out(&mut self.connection, self.state == State::Running).await;
            is_fit = self.conclude(outcome).unwrap_or(false);
        }
        if is_fit && (!self.is_in_transaction || self.end("ROLLBACK", State::Running).await.is_ok()) {
            return self.give_back();
        }
        match self.connection.backend() {
            Some(backend) if self.state == State::Lost => lifecycle.terminate(backend).await,
            _ => lifecycle.close(self.connection).await,
        }
    }
}

/// Dropped at any moment, it stops its statement and rolls back its transaction.
pub struct Lease(Option<Loan>);

impl Lease {
    fn loan(&mut self) -> &mut Loan {
        self.0.as_mut().expect("only dropping a lease ends its loan")
    }

    pub fn lock_timeout(&mut self) -> Option<Duration> {
        self.loan().connection.backend()?.lock_timeout
    }

    /// Whether whoever sent its last statement left before the answer.
    pub fn was_interrupted(&self) -> bool {
        self.0.as_ref().is_none_or(|loan| loan.state != State::Ready)
    }

    pub async fn run(&mut self, work: Work<'_>, intake: &mut Intake<'_>) -> sqlx::Result<()> {
        let during = if matches!(work, Work::Copy(..)) { State::Copying } else { State::Running };
        self.loan().run(work, intake, during).await
    }

    pub async fn commit(&mut self) -> sqlx::Result<()> {
        self.loan().end("COMMIT", State::Committing).await
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        match self.0.take() {
            Some(loan) if loan.state == State::Ready && !loan.is_in_transaction => loan.give_back(),
            Some(loan) if let Ok(runtime) = Handle::try_current() => drop(runtime.spawn(loan.settle())),
            _ => {}
        }
    }
}
