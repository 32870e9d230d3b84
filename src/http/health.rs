//! For whatever restarts a server, and whatever sends it traffic.

use std::{sync::Arc, time::Duration};

use axum::{extract::State, http::StatusCode};

use super::Server;

/// Shorter than a probe's usual patience.
const PATIENCE: Duration = Duration::from_secs(2);

pub async fn alive() -> &'static str {
    "ok\n"
}

pub async fn ready(State(server): State<Arc<Server>>) -> (StatusCode, &'static str) {
    match tokio::time::timeout(PATIENCE, server.app.ping()).await {
        Ok(Ok(())) => (StatusCode::OK, "ok\n"),
        _ => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
