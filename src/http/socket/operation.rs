//! One operation on a socket, from its request to its last message.

use std::sync::Arc;

use async_graphql::{Response, ServerError, Value, parser::types::OperationType};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Serialize;
use tokio::{sync::mpsc, task, time};

use crate::{
    domain::Error,
    graphql::{engine::allowance::Allowance, server_error},
    http::{Server, body::Parameters, gate::Credentials},
    turns::Turn,
};

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Sent<'a> {
    ConnectionAck,
    Pong,
    Next { id: &'a str, payload: &'a Response },
    Error { id: &'a str, payload: &'a [ServerError] },
    Complete { id: &'a str },
}

impl Sent<'_> {
    pub fn text(&self) -> String {
        serde_json::to_string(self).expect("a message has only text for keys")
    }
}

pub struct Outgoing {
    pub from: task::Id,
    pub text: String,
    pub is_last: bool,
    /// Kept until the message is sent.
    pub turn: Option<Turn>,
}

pub struct Operation {
    pub server: Arc<Server>,
    pub id: String,
    pub outbox: mpsc::Sender<Outgoing>,
}

fn alone(error: Error) -> Vec<ServerError> {
    vec![server_error(error)]
}

impl Operation {
    /// `room` is what a long message takes, until it has been read into an operation that is paid for otherwise.
    pub async fn run(self, parameters: Parameters, credentials: Credentials, room: Option<[Turn; 2]>) {
        let text = match self.stream(parameters, &credentials, room).await {
            Ok(()) => Sent::Complete { id: &self.id }.text(),
            Err(errors) => {
                self.server.count_errors(&errors);
                Sent::Error { id: &self.id, payload: &errors }.text()
            }
        };
        let _ = self.outbox.send(Outgoing { from: task::id(), text, is_last: true, turn: None }).await;
    }

    async fn deliver(&self, result: Response, allowance: &Allowance) {
        self.server.count_errors(&result.errors);
        let text = Sent::Next { id: &self.id, payload: &result }.text();
        drop(result);
        let turn = allowance.hand_over_turn(text.len());
        let _ = self.outbox.send(Outgoing { from: task::id(), text, is_last: false, turn }).await;
    }

    async fn stream(
        &self,
        parameters: Parameters,
        credentials: &Credentials,
        room: Option<[Turn; 2]>,
    ) -> Result<(), Vec<ServerError>> {
        let (server, allowance) = (&self.server, self.server.engine.allowance());
        let start = async {
            let ticket = server.ticket(credentials).map_err(alone)?;
            let request = parameters.into_request().map_err(|refusal| refusal.errors)?;
            let operation = server
                .engine
                .prepare(request, ticket.sender())
                .await
                .map_err(|rejection| rejection.errors)?;
            let app = server.app.spending(&allowance.budget);
            let view = server.view(&app, ticket, operation.focus());
            if operation.kind == OperationType::Subscription {
                let view = allowance.budget.enforce(view).await.map_err(alone)?;
                return Ok((server.engine.subscribe(operation, &allowance, view).map_err(alone)?, true));
            }
            let result = server.engine.execute(operation, &allowance, view).await.map_err(alone)?;
            Ok::<_, Vec<_>>((stream::iter([Ok(result)]).boxed(), false))
        };
        let started = time::timeout(server.settings.limits.request_timeout, start).await;
        let (mut results, is_subscription) = started.map_err(|_| alone(server.out_of_time()))??;
        drop(room);
        while let Some(result) = results.try_next().await.map_err(alone)? {
            if is_subscription && result.data == Value::Null && !result.errors.is_empty() {
                return Err(result.errors);
            }
            self.deliver(result, &allowance).await;
        }
        Ok(())
    }
}
