//! For whatever restarts a server, and whatever sends it traffic.

use std::{sync::Arc, time::Duration};

use axum::{extract::State, http::StatusCode};

use super::Server;
use crate::store;

/// Shorter than a probe's usual patience.
const PATIENCE: Duration = Duration::from_secs(2);

pub async fn alive() -> &'static str {
    "ok\n"
}

pub async fn ready(State(server): State<Arc<Server>>) -> (StatusCode, &'static str) {
    let cause = match tokio::time::timeout(PATIENCE, server.app.ping()).await {
        Ok(Ok(())) => return (StatusCode::OK, "ok\n"),
        Ok(Err(error)) if error.message == store::STANDBY => "the database is a standby, or is read-only\n",
        _ => "the database does not answer\n",
    };
    (StatusCode::SERVICE_UNAVAILABLE, cause)
}
