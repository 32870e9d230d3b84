//! Hooks for this repository's tests and fuzz targets. They are no interface, and change freely.

pub mod fuzz;

use std::net::SocketAddr;

use chrono::{DateTime, Utc};
use clap::Parser;
use prometheus_client::metrics::counter::Counter;
use tokio::{sync::oneshot, task::JoinHandle};

pub use crate::cli::STACK_BYTES;
use crate::{
    app::upkeep,
    cli::serve::{self, Ready},
    domain::time::Clock,
};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    serve: serve::Args,
}

/// `tenure serve` in this process, on the caller's clock. It stops when it is dropped.
pub struct Server {
    pub address: SocketAddr,
    pub welcome: String,
    statements: Counter,
    _stop: oneshot::Sender<()>,
    _task: JoinHandle<()>,
}

impl Server {
    /// Without upkeep, no clock event is written and no statement is sent unasked.
    pub async fn start(
        flags: &[&str],
        now: impl Fn() -> DateTime<Utc> + Send + Sync + 'static,
        with_upkeep: bool,
    ) -> Result<Self, String> {
        let flags =
            Flags::try_parse_from(["serve"].iter().chain(flags)).map_err(|error| error.to_string())?;
        let ready = Ready::new(flags.serve, Clock::new(now)).await.map_err(|error| error.message)?;
        let (address, welcome, app) = (ready.address, ready.welcome.clone(), ready.app.clone());
        let (statements, (stop, stopped)) = (app.statement_counter(), oneshot::channel());
        let beside = async move {
            if with_upkeep {
                upkeep::run(app).await;
            }
        };
        let task = tokio::spawn(ready.serve(beside, async { drop(stopped.await) }));
        Ok(Self { address, welcome, statements, _stop: stop, _task: task })
    }

    /// How many statements it has sent to its database.
    pub fn statements(&self) -> u64 {
        self.statements.get()
    }
}
