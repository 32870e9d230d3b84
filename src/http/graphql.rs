//! GraphQL over HTTP.

use std::{pin::pin, sync::Arc};

use async_graphql::parser::types::OperationType;
use axum::{
    extract::{Request, State},
    http::{Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use serde::Serialize;

use super::{
    Server,
    body::{self, Format, Operations, Unread},
    gate::{Credentials, Ticket},
    reply::{Media, Refusal, add_retry_after},
    room, socket,
};
use crate::{
    app::auth::Focus,
    domain::{Code, Error},
    graphql::engine::allowance::{Allowance, Bulk},
    turns::Turn,
};

pub async fn get(State(server): State<Arc<Server>>, request: Request) -> Response {
    if request.headers().contains_key(header::UPGRADE)
        && !request
            .uri()
            .query()
            .is_some_and(|query| query.contains("query=") || query.contains("extensions="))
    {
        return socket::upgrade(server, request.into_parts().0).await.into_response();
    }
    post(State(server), request).await
}

pub async fn post(State(server): State<Arc<Server>>, request: Request) -> Response {
    let (request, body) = request.into_parts();
    let body = Unread::new(body);
    let media = match Media::accepted(&request.headers) {
        Ok(media) => media,
        Err(refusal) => return refusal.into_response(),
    };
    // Boxed, since the router moves its future several times.
    Box::pin(server.answer(&request, body, media)).await.unwrap_or_else(|refusal| {
        server.count_errors(&refusal.errors);
        refusal.reply(media)
    })
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outcome {
    Ran(async_graphql::Response),
    Refused(Refusal),
}

impl Server {
    async fn read(
        &self,
        request: &Parts,
        body: Unread,
        credentials: &Credentials,
        allowance: &Allowance,
    ) -> Result<(Operations, Option<[Turn; 2]>), Refusal> {
        let (limits, patience) = (&self.settings.limits, self.settings.limits.idle_timeout);
        if request.method != Method::POST {
            let length = request.uri.query().map_or(0, str::len);
            let room = if length > room::SMALL_BYTES {
                Some(self.room_for(credentials, length).await?)
            } else {
                None
            };
            return Ok((body::from_query_string(&request.uri, limits)?, room));
        }
        match Format::of(&request.headers)? {
            Format::Json => {
                let (bytes, room) = self.read_json(body, credentials).await?;
                Ok((body::from_json(&bytes, limits)?, room))
            }
            Format::Multipart { boundary } => {
                // A stranger's upload is not worth the memory.
                let admit = async {
                    Ok(allowance
                        .wait_for_turn(self.admit(credentials).await?.caller()?.user_id, Bulk::Large)
                        .await?)
                };
                Box::pin(self.in_time(admit)).await?;
                let bytes = body.read(("max-upload-bytes", limits.max_upload_bytes), patience).await?;
                Ok((Box::pin(body::from_multipart(bytes, boundary, limits)).await?, None))
            }
        }
    }

    async fn answer(&self, request: &Parts, body: Unread, media: Media) -> Result<Response, Refusal> {
        let (credentials, allowance) = (Credentials::of(request)?, self.engine.allowance());
        let (operations, _room) = self.read(request, body, &credentials, &allowance).await?;
        let work = async {
            match operations {
                Operations::One(operation) => {
                    let result =
                        self.run(*operation, self.ticket(&credentials)?, &allowance, &request.method).await?;
                    self.count_errors(&result.errors);
                    let mut response = media.reply(StatusCode::OK, &result, Some(&allowance));
                    add_retry_after(&mut response, &result.errors);
                    Ok(response)
                }
                Operations::Batch(batch) => {
                    Box::pin(self.run_batch(batch, &credentials, &allowance, media)).await
                }
            }
        };
        self.in_time(pin!(work)).await
    }

    /// In order, each authenticated afresh, so that one sees what the one before it did.
    async fn run_batch(
        &self,
        batch: Vec<async_graphql::Request>,
        credentials: &Credentials,
        allowance: &Arc<Allowance>,
        media: Media,
    ) -> Result<Response, Refusal> {
        let first = self.ticket(credentials)?;
        self.view(&self.app, first, Focus::Nothing).await?;
        let (mut outcomes, mut errors) = (Vec::new(), Vec::new());
        for operation in batch {
            let ticket = if outcomes.is_empty() { Ok(first) } else { self.ticket(credentials) };
            let outcome = async { self.run(operation, ticket?, allowance, &Method::POST).await }.await;
            errors.extend_from_slice(
                outcome.as_ref().map_or_else(|refusal| &refusal.errors, |ran| &ran.errors),
            );
            outcomes.push(outcome.map_or_else(Outcome::Refused, Outcome::Ran));
        }
        self.count_errors(&errors);
        let mut response = media.reply(StatusCode::OK, &outcomes, Some(allowance));
        add_retry_after(&mut response, &errors);
        Ok(response)
    }

    async fn run(
        &self,
        operation: async_graphql::Request,
        ticket: Ticket<'_>,
        allowance: &Arc<Allowance>,
        method: &Method,
    ) -> Result<async_graphql::Response, Refusal> {
        let operation = self.engine.prepare(operation, ticket.sender()).await?;
        match operation.kind {
            OperationType::Mutation if method != Method::POST => {
                let error = Error::new(Code::BadUserInput, "A mutation cannot be sent by GET. Use POST.");
                Err(Refusal::with(StatusCode::METHOD_NOT_ALLOWED, error))
            }
            OperationType::Subscription => {
                let remedy =
                    "A subscription needs a WebSocket. Connect to /graphql with `graphql-transport-ws`.";
                Err(Error::new(Code::ValidationFailed, remedy).into())
            }
            _ => {
                let app = self.app.spending(&allowance.budget);
                let view = pin!(self.view(&app, ticket, operation.focus()));
                Ok(self.engine.execute(operation, allowance, view).await?)
            }
        }
    }
}
