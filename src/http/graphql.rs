//! GraphQL over HTTP.

use std::sync::Arc;

use async_graphql::{ServerError, parser::types::OperationType};
use axum::{
    extract::{Request, State},
    http::{Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use serde::Serialize;

use super::{
    Server,
    body::{self, Format, Operations, Unread},
    gate::Credentials,
    reply::{Media, Refusal, add_retry_after},
    socket,
};
use crate::domain::{Code, Error};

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
    let body = Unread(body);
    let media = match Media::accepted(&request.headers) {
        Ok(media) => media,
        Err(refusal) => return refusal.into_response(),
    };
    server.answer(&request, body, media).await.unwrap_or_else(|refusal| {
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
    pub(super) fn count_errors(&self, errors: &[ServerError]) {
        if let Some(metrics) = &self.metrics {
            metrics.count_errors(errors);
        }
    }

    /// For what did not finish within the time for one request.
    pub(super) fn out_of_time(&self) -> Error {
        let limit = format!("{:?}", self.settings.limits.request_timeout);
        let what = "The request took too long, and any of its mutations that had finished stand";
        Error::over_limit(what, "request-timeout", limit)
    }

    async fn read(
        &self,
        request: &Parts,
        body: Unread,
        credentials: &Credentials,
    ) -> Result<Operations, Refusal> {
        let limits = &self.settings.limits;
        if request.method != Method::POST {
            return body::from_query_string(&request.uri, limits);
        }
        match Format::of(&request.headers)? {
            Format::Json => {
                let bytes = body.read(("max-body-bytes", limits.max_body_bytes), limits.idle_timeout).await?;
                body::from_json(&bytes, limits)
            }
            Format::Multipart { boundary } => {
                // A stranger's upload is not worth the memory.
                Box::pin(self.admit(credentials)).await?.caller()?;
                let bytes =
                    body.read(("max-upload-bytes", limits.max_upload_bytes), limits.idle_timeout).await?;
                Box::pin(body::from_multipart(bytes, boundary, limits)).await
            }
        }
    }

    async fn answer(&self, request: &Parts, body: Unread, media: Media) -> Result<Response, Refusal> {
        let credentials = Credentials::of(request)?;
        let operations = self.read(request, body, &credentials).await?;
        let work = async {
            match operations {
                Operations::One(operation) => {
                    let result = self.run(*operation, &credentials, &request.method).await?;
                    self.count_errors(&result.errors);
                    let mut response = media.reply(StatusCode::OK, &result);
                    add_retry_after(&mut response, &result.errors);
                    Ok(response)
                }
                Operations::Batch(batch) => Box::pin(self.run_batch(batch, &credentials, media)).await,
            }
        };
        tokio::time::timeout(self.settings.limits.request_timeout, work)
            .await
            .map_err(|_| self.out_of_time())?
    }

    /// In order, each authenticated afresh, so that one sees what the one before it did.
    async fn run_batch(
        &self,
        batch: Vec<async_graphql::Request>,
        credentials: &Credentials,
        media: Media,
    ) -> Result<Response, Refusal> {
        self.admit(credentials).await?;
        let (mut outcomes, mut errors) = (Vec::new(), Vec::new());
        for operation in batch {
            let outcome = self.run(operation, credentials, &Method::POST).await;
            errors.extend_from_slice(
                outcome.as_ref().map_or_else(|refusal| &refusal.errors, |ran| &ran.errors),
            );
            outcomes.push(outcome.map_or_else(Outcome::Refused, Outcome::Ran));
        }
        self.count_errors(&errors);
        let mut response = media.reply(StatusCode::OK, &outcomes);
        add_retry_after(&mut response, &errors);
        Ok(response)
    }

    async fn run(
        &self,
        operation: async_graphql::Request,
        credentials: &Credentials,
        method: &Method,
    ) -> Result<async_graphql::Response, Refusal> {
        let ticket = self.ticket(credentials)?;
        let operation = self.engine.prepare(operation).await?;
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
                let view = self.view(ticket, operation.project_id()).await?;
                Ok(self.engine.execute(operation, view).await)
            }
        }
    }
}
