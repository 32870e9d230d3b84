//! The OpenID AuthZEN Authorization API 1.0. It holds no rules: each route is a check or a lookup.

mod evaluation;
mod request;
mod search;

use std::{pin::pin, sync::Arc};

use axum::{
    Json, Router,
    extract::{Request, State},
    http::{HeaderValue, StatusCode, Uri, header},
    response::{IntoResponse, Response},
    routing::{MethodRouter, get, post},
};
use serde_json::{Value, json};

use self::{evaluation::Evaluations, search::Search};
use super::{
    Server,
    body::{self, Format, Unread},
    gate::Credentials,
    reply::{self, Media, Refusal, add_retry_after},
};
use crate::{
    app::{View, auth::Focus},
    domain::{Code, Error, Result},
    graphql::engine::allowance::Bulk,
};

const METADATA: &str = "/.well-known/authzen-configuration";

#[derive(Clone, Copy)]
enum Endpoint {
    Evaluation,
    Evaluations,
    Search(search::Open),
}

const ENDPOINTS: [(Endpoint, &str, &str); 5] = [
    (Endpoint::Evaluation, "access_evaluation_endpoint", "/access/v1/evaluation"),
    (Endpoint::Evaluations, "access_evaluations_endpoint", "/access/v1/evaluations"),
    (Endpoint::Search(search::Open::Subject), "search_subject_endpoint", "/access/v1/search/subject"),
    (Endpoint::Search(search::Open::Resource), "search_resource_endpoint", "/access/v1/search/resource"),
    (Endpoint::Search(search::Open::Action), "search_action_endpoint", "/access/v1/search/action"),
];

enum Question {
    Evaluations(Evaluations),
    Search(Search),
}

impl Question {
    fn of(endpoint: Endpoint, body: &Value) -> Result<Self> {
        match endpoint {
            _ if !body.is_object() => Err(Error::bad_input("body", "must be a JSON object")),
            Endpoint::Evaluation => Evaluations::single(body).map(Self::Evaluations),
            Endpoint::Evaluations => Evaluations::batch(body).map(Self::Evaluations),
            Endpoint::Search(open) => Search::of(open, body).map(Self::Search),
        }
    }

    fn focus_and_bulk(&self) -> (Focus, Bulk) {
        match self {
            Self::Evaluations(Evaluations::Single(check)) => {
                (Focus::Check(Box::new(check.clone())), Bulk::Small)
            }
            _ => (Focus::Nothing, Bulk::Ordinary),
        }
    }

    async fn answer(self, view: &View) -> Result<Value> {
        match self {
            Self::Evaluations(evaluations) => evaluations.answer(view).await,
            Self::Search(search) => Box::pin(search.answer(view)).await,
        }
    }
}

impl Server {
    async fn decide(&self, endpoint: Endpoint, request: Request) -> Result<Response, Refusal> {
        let (request, body) = request.into_parts();
        let (body, credentials, allowance) =
            (Unread::new(body), Credentials::of(&request)?, self.engine.allowance());
        let ticket = self.ticket(&credentials)?.with_secret()?;
        if !matches!(Format::of(&request.headers), Ok(Format::Json)) {
            return Err(Refusal::malformed("Content-Type", "must be application/json"));
        }
        let (bytes, _room) = self.read_json(body, &credentials).await?;
        let question = Question::of(endpoint, &body::json(&bytes, "body", &self.settings.limits)?)?;
        let work = async {
            let (focus, bulk) = question.focus_and_bulk();
            let view = self.view(&self.app.spending(&allowance.budget), ticket, focus).await?;
            allowance.wait_for_turn(view.party(), bulk).await?;
            question.answer(&view).await
        };
        // A 404 would read as a route that is missing.
        let refusal = |error: Error| match error.code {
            Code::NotFound => Refusal::with(StatusCode::BAD_REQUEST, error),
            _ => error.into(),
        };
        let work = pin!(work);
        let answer = self.in_time(async { allowance.budget.enforce(work).await.map_err(refusal) }).await?;
        let mut response = Media::Json.reply(StatusCode::OK, &answer, Some(&allowance));
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
        Ok(response)
    }
}

fn route(endpoint: Endpoint) -> MethodRouter<Arc<Server>> {
    post(async move |State(server): State<Arc<Server>>, request: Request| {
        server.decide(endpoint, request).await.unwrap_or_else(|refusal| {
            server.count_errors(&refusal.errors);
            let mut response = (refusal.status(), refusal.message().to_owned()).into_response();
            add_retry_after(&mut response, &refusal.errors);
            response
        })
    })
}

/// A public URL with a path has its metadata below the well-known one.
async fn metadata(State(server): State<Arc<Server>>, uri: Uri) -> Response {
    let url = &server.app.site().url;
    if !["", url.path()].contains(&&uri.path()[METADATA.len()..]) {
        return reply::no_route().await;
    }
    let endpoints = ENDPOINTS.map(|(_, name, path)| (name, json!(format!("{}{path}", url.0))));
    Json(Value::from_iter(endpoints.into_iter().chain([("policy_decision_point", json!(url.0))])))
        .into_response()
}

pub fn routes() -> Router<Arc<Server>> {
    let router =
        Router::new().route(METADATA, get(metadata)).route(&format!("{METADATA}/{{*path}}"), get(metadata));
    ENDPOINTS.into_iter().fold(router, |router, (endpoint, _, path)| router.route(path, route(endpoint)))
}
