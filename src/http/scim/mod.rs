//! SCIM 2.0, RFC 7643 and 7644. It holds no rules: `app::directory` decides.

mod discovery;
mod exchange;
mod failure;
mod filter;
mod groups;
mod patch;
mod query;
mod resource;
mod schema;
mod users;

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{HeaderMap, HeaderValue, Method, StatusCode, header},
    response::Response,
};
use percent_encoding::percent_decode_str;
use serde_json::Value;

use self::{
    exchange::Exchange,
    failure::{Failure, Outcome},
    query::Query,
};
use super::{
    Server,
    body::{self, Unread},
    gate::Credentials,
    reply::media_type,
};
use crate::{
    app::{auth::Focus, directory::Directory},
    graphql::engine::allowance::Bulk,
};

pub const ROOT: &str = "/scim/v2";

fn methods(path: &[&str]) -> Outcome<&'static str> {
    match path {
        [".search"] | ["Users" | "Groups", ".search"] => Ok("POST"),
        ["Users" | "Groups"] => Ok("GET, POST"),
        ["Users" | "Groups", _] => Ok("GET, PUT, PATCH, DELETE"),
        [] | ["ServiceProviderConfig"] | ["Schemas" | "ResourceTypes"] | ["Schemas" | "ResourceTypes", _] => {
            Ok("GET")
        }
        ["Bulk" | "Me"] => {
            Err(Failure::with(StatusCode::NOT_IMPLEMENTED, "Tenure has neither /Bulk nor /Me."))
        }
        _ => Err(Failure::with(StatusCode::NOT_FOUND, "There is nothing here. See /ResourceTypes.")),
    }
}

fn require_json(headers: &HeaderMap) -> Outcome<()> {
    let given = headers.get(header::CONTENT_TYPE).and_then(|value| media_type(value.to_str().ok()?));
    match given.as_ref().map(mime::Mime::essence_str) {
        Some("application/scim+json" | "application/json") => Ok(()),
        _ => Err(Failure::with(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "`Content-Type` must be application/scim+json.",
        )),
    }
}

impl Server {
    async fn provision(&self, request: Request) -> Outcome<Response> {
        let (request, body) = request.into_parts();
        let (body, credentials, allowance) =
            (Unread::new(body), Credentials::of(&request)?, self.engine.allowance());
        let (ticket, method) = (self.ticket(&credentials)?.with_secret()?, &request.method);
        let path = percent_decode_str(&request.uri.path()[ROOT.len()..]).decode_utf8_lossy();
        let path = Vec::from_iter(path.split('/').filter(|segment| !segment.is_empty()));
        let work = async {
            let view = self.view(&self.app.spending(&allowance.budget), ticket, Focus::Nothing).await?;
            let (directory, allowed) = (Directory::of(&view)?, methods(&path)?);
            if !allowed.split(", ").any(|name| name == method) {
                let mut response =
                    Failure::with(StatusCode::METHOD_NOT_ALLOWED, format!("This takes {allowed}."))
                        .into_response();
                response.headers_mut().insert(header::ALLOW, HeaderValue::from_static(allowed));
                return Ok(response);
            }
            let is_about_one_user = matches!(path[..], ["Users", id] if id != ".search");
            allowance
                .wait_for_turn(view.party(), if is_about_one_user { Bulk::Ordinary } else { Bulk::Large })
                .await?;
            let (body, _room) = if matches!(*method, Method::GET | Method::DELETE) {
                (Value::Null, None)
            } else {
                require_json(&request.headers)?;
                let (bytes, room) = self.read_json(body, &credentials).await?;
                (body::json(&bytes, "body", &self.settings.limits)?, room)
            };
            let query = match path.last() {
                Some(&".search") if body.is_object() => Query::of_object(&body)?,
                Some(&".search") => return Err(Failure::bad("invalidSyntax", "Send a search as an object.")),
                _ => Query::of_string(request.uri.query())?,
            };
            let exchange = Exchange {
                directory,
                base: format!("{}{ROOT}", self.app.site().url.0),
                query,
                allowance: &allowance,
            };
            match (&path[..], method == Method::GET) {
                ([] | [".search"], _) => Box::pin(exchange.search(None)).await,
                ([of @ ("Users" | "Groups")], true) | ([of, ".search"], false) => {
                    Box::pin(exchange.search(Some(of))).await
                }
                (["Users", id @ ..], _) => Box::pin(exchange.user(method, &id.concat(), &body)).await,
                (["Groups", id @ ..], _) => Box::pin(exchange.group(method, &id.concat(), &body)).await,
                _ => exchange.describe(&path),
            }
        };
        let work = allowance.budget.enforce(async { Ok(work.await) });
        // To a directory, a 400 would mean that it need not try again.
        let late = |_| Failure::with(StatusCode::SERVICE_UNAVAILABLE, self.out_of_time().message);
        tokio::time::timeout(self.settings.limits.request_timeout, work).await.map_err(late)??
    }
}

pub async fn answer(State(server): State<Arc<Server>>, request: Request) -> Response {
    Box::pin(server.provision(request)).await.unwrap_or_else(Failure::into_response)
}
