//! A project's roster as a CSV file.

use std::{io, sync::Arc};

use axum::{
    body::Body,
    extract::{Path, State, rejection::PathRejection},
    http::{StatusCode, Version, header, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::TryStreamExt;

use super::{Server, gate::Credentials, reply::Refusal};
use crate::{
    app::roster::export,
    domain::{Code, Error},
};

fn wants_bom(request: &Parts) -> Result<bool, Error> {
    let mut pairs = url::form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes());
    match pairs.find(|(name, _)| name == "bom").map(|(_, value)| value).as_deref() {
        None | Some("false" | "0") => Ok(false),
        Some("true" | "1" | "") => Ok(true),
        Some(_) => Err(Error::bad_input("bom", "must be true or false")),
    }
}

pub async fn roster(
    State(server): State<Arc<Server>>,
    id: Result<Path<String>, PathRejection>,
    request: Parts,
) -> Result<Response, Refusal> {
    let view = server.admit(&Credentials::of(&request)?).await?;
    let chunks =
        export::of_project(&view, &id.map(|id| id.0).unwrap_or_default(), wants_bom(&request)?).await?;
    let body = if request.version == Version::HTTP_10 {
        let whole = tokio::time::timeout(server.settings.limits.request_timeout, server.spool.whole(chunks));
        whole.await.unwrap_or_else(|_| Err(server.out_of_time())).map_err(|error| match error.code {
            Code::LimitExceeded => Refusal::with(StatusCode::SERVICE_UNAVAILABLE, error),
            _ => error.into(),
        })?
    } else {
        // A failure half way leaves out the last chunk, so that a short file never passes for a whole one.
        Body::from_stream(chunks.map_err(|error| io::Error::other(error.message))).into_response()
    };
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"profiles.csv\""),
    ];
    Ok((headers, body).into_response())
}
