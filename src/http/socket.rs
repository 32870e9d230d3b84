//! The `graphql-transport-ws` protocol. The library's own loop would go round the limits.

use std::{collections::HashMap, sync::Arc, time::Duration};

use async_graphql::{ServerError, Value, parser::types::OperationType};
use axum::{
    extract::{
        FromRequestParts, WebSocketUpgrade,
        ws::{CloseFrame, Message, WebSocket},
    },
    http::request::Parts,
    response::Response,
};
use futures_util::StreamExt;
use serde::{Deserialize, Serialize};
use tokio::{
    sync::{mpsc, watch},
    task::{self, AbortHandle, JoinSet},
    time::{self, Instant},
};
use tracing::Instrument;

use super::{Server, body::Parameters, gate::Credentials, reply::Refusal};
use crate::{
    domain::{Code, Error},
    graphql::server_error,
};

const PROTOCOL: &str = "graphql-transport-ws";

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Received {
    ConnectionInit { payload: Option<HashMap<String, Value>> },
    Subscribe { id: String, payload: Parameters },
    Complete { id: String },
    Ping {},
    Pong {},
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Sent {
    ConnectionAck,
    Pong,
    Next { id: String, payload: Box<async_graphql::Response> },
    Error { id: String, payload: Vec<ServerError> },
    Complete { id: String },
}

/// A close code and its reason.
type Ending = (u16, &'static str);
const GONE: Ending = (1000, "");
const CLOSING_TIME: Duration = Duration::from_secs(2);

pub async fn upgrade(server: Arc<Server>, mut request: Parts) -> Result<Response, Refusal> {
    let unfit = || {
        Refusal::malformed("Sec-WebSocket-Protocol", format!("must be {PROTOCOL}, in a WebSocket handshake"))
    };
    let upgrade = WebSocketUpgrade::from_request_parts(&mut request, &()).await.map_err(|_| unfit())?;
    let upgrade = upgrade.protocols([PROTOCOL]);
    upgrade.selected_protocol().ok_or_else(unfit)?;
    let (credentials, stopping) = (Credentials::of(&request)?, server.stopping.subscribe());
    let (limit, span) = (server.settings.limits.max_body_bytes, tracing::Span::current());
    let upgrade = upgrade.max_message_size(limit).max_frame_size(limit).read_buffer_size(4096);
    Ok(upgrade.on_upgrade(|socket| {
        // One slot, so that a client that does not read holds up its own operations and nothing piles up.
        let (outbox, results) = mpsc::channel(1);
        let (running, tasks) = Default::default();
        let session = Session { server, socket, credentials, is_acknowledged: false, running, tasks, outbox };
        session.run(results, stopping).instrument(span)
    }))
}

struct Session {
    server: Arc<Server>,
    socket: WebSocket,
    credentials: Credentials,
    is_acknowledged: bool,
    running: HashMap<String, AbortHandle>,
    /// Each operation has a task, so that a stalled socket never stalls one that holds a lock.
    tasks: JoinSet<()>,
    outbox: mpsc::Sender<(task::Id, Sent)>,
}

impl Session {
    async fn run(
        mut self,
        mut results: mpsc::Receiver<(task::Id, Sent)>,
        mut stopping: watch::Receiver<bool>,
    ) {
        let idle = self.server.settings.limits.idle_timeout;
        let (opened, mut heard) = (Instant::now(), Instant::now());
        let mut heartbeat = time::interval_at(opened + idle / 3, idle / 3);
        heartbeat.set_missed_tick_behavior(time::MissedTickBehavior::Delay);
        let (code, reason) = loop {
            let step = tokio::select! {
                message = self.socket.recv() => {
                    heard = Instant::now();
                    self.receive(message).await
                }
                Some((task, result)) = results.recv() => self.forward(task, result).await,
                Some(_) = self.tasks.join_next() => Ok(()),
                _ = heartbeat.tick() => match self.is_acknowledged {
                    false if opened.elapsed() >= idle => Err((4408, "Connection initialisation timeout")),
                    true if heard.elapsed() >= idle => Err((1001, "No answer to pings within `idle-timeout`")),
                    _ => self.socket.send(Message::Ping(Default::default())).await.map_err(|_| GONE),
                },
                _ = stopping.changed() => Err((1001, "The server is stopping")),
            };
            if let Err(ending) = step {
                break ending;
            }
        };
        self.tasks.abort_all();
        let _ = self.socket.send(Message::Close(Some(CloseFrame { code, reason: reason.into() }))).await;
        // Reading on sends the answer to a client's Close, or waits for its answer to ours.
        let _ =
            time::timeout(CLOSING_TIME, async { while let Some(Ok(_)) = self.socket.recv().await {} }).await;
    }

    async fn send(&mut self, message: Sent) -> Result<(), Ending> {
        let text = serde_json::to_string(&message).map_err(|_| (4500, "Internal server error"))?;
        self.socket.send(Message::text(text)).await.map_err(|_| GONE)
    }

    async fn forward(&mut self, task: task::Id, result: Sent) -> Result<(), Ending> {
        // The client may have ended the operation, and even used its id again.
        let Some(id) = self.running.iter().find(|(_, handle)| handle.id() == task).map(|(id, _)| id.clone())
        else {
            return Ok(());
        };
        if !matches!(result, Sent::Next { .. }) {
            self.running.remove(&id);
        }
        self.send(result).await
    }

    async fn receive(&mut self, message: Option<Result<Message, axum::Error>>) -> Result<(), Ending> {
        let bytes = match message {
            None | Some(Ok(Message::Close(_))) => return Err(GONE),
            Some(Err(_)) => return Err((1009, "The message is broken, or over the limit `max-body-bytes`")),
            Some(Ok(Message::Ping(_) | Message::Pong(_))) => return Ok(()),
            Some(Ok(message)) => message.into_data(),
        };
        match serde_json::from_slice(&bytes).map_err(|_| (4400, "Invalid message"))? {
            Received::Ping {} => self.send(Sent::Pong).await,
            Received::Pong {} => Ok(()),
            Received::ConnectionInit { payload } => self.initialise(payload.unwrap_or_default()).await,
            Received::Subscribe { id, payload } => self.start(id, payload).await,
            Received::Complete { id } => {
                self.running.remove(&id).inspect(AbortHandle::abort);
                Ok(())
            }
        }
    }

    async fn initialise(&mut self, payload: HashMap<String, Value>) -> Result<(), Ending> {
        if self.is_acknowledged {
            return Err((4429, "Too many initialisation requests"));
        }
        for (name, value) in payload {
            let credential = match name.to_ascii_lowercase().as_str() {
                "authorization" => &mut self.credentials.authorization,
                "tenure-profile" => &mut self.credentials.profile,
                _ => continue,
            };
            match value {
                Value::String(text) if !text.is_empty() || credential.is_none() => *credential = Some(text),
                Value::String(_) | Value::Null => {}
                _ => return Err((4400, "Invalid message")),
            }
        }
        self.server.admit(&self.credentials).await.map_err(|error| match error.code {
            Code::Unauthenticated | Code::Forbidden => (4403, "Forbidden"),
            _ => (1013, "Try again later"),
        })?;
        self.is_acknowledged = true;
        self.send(Sent::ConnectionAck).await
    }

    async fn start(&mut self, id: String, parameters: Parameters) -> Result<(), Ending> {
        let limit = self.server.settings.limits.max_subscriptions;
        if !self.is_acknowledged {
            return Err((4401, "Unauthorized"));
        } else if self.running.contains_key(&id) {
            return Err((4409, "Subscriber for this id already exists"));
        } else if self.running.len() >= limit {
            let error =
                Error::over_limit("This connection runs too many operations", "max-subscriptions", limit);
            return self.send(Sent::Error { id, payload: vec![server_error(error)] }).await;
        }
        let operation =
            Operation { server: self.server.clone(), id: id.clone(), outbox: self.outbox.clone() };
        let work = operation.run(parameters, self.credentials.clone());
        self.running.insert(id, self.tasks.spawn(work.in_current_span()));
        Ok(())
    }
}

struct Operation {
    server: Arc<Server>,
    id: String,
    outbox: mpsc::Sender<(task::Id, Sent)>,
}

impl Operation {
    async fn run(self, parameters: Parameters, credentials: Credentials) {
        let id = self.id.clone();
        let last = match self.stream(parameters, &credentials).await {
            Ok(()) => Sent::Complete { id },
            Err(errors) => {
                self.server.count_errors(&errors);
                Sent::Error { id, payload: errors }
            }
        };
        let _ = self.outbox.send((task::id(), last)).await;
    }

    async fn deliver(&self, result: async_graphql::Response) {
        self.server.count_errors(&result.errors);
        let _ = self
            .outbox
            .send((task::id(), Sent::Next { id: self.id.clone(), payload: Box::new(result) }))
            .await;
    }

    async fn stream(
        &self,
        parameters: Parameters,
        credentials: &Credentials,
    ) -> Result<(), Vec<ServerError>> {
        let (server, alone) = (&self.server, |error| vec![server_error(error)]);
        let ticket = server.ticket(credentials).map_err(alone)?;
        let request = parameters.into_request().map_err(|refusal| refusal.errors)?;
        let operation = server.engine.prepare(request).await.map_err(|rejection| rejection.errors)?;
        let view = server.view(ticket, operation.project_id()).await.map_err(alone)?;
        if operation.kind != OperationType::Subscription {
            let work =
                time::timeout(server.settings.limits.request_timeout, server.engine.execute(operation, view));
            self.deliver(work.await.map_err(|_| alone(server.out_of_time()))?).await;
            return Ok(());
        }
        let mut results = server.engine.subscribe(operation, view);
        while let Some(result) = results.next().await {
            if result.data == Value::Null && !result.errors.is_empty() {
                return Err(result.errors);
            }
            self.deliver(result).await;
        }
        Ok(())
    }
}
