//! The console or, in a build without it, a page that says so and still takes password links.

use std::sync::Arc;

use axum::{
    extract::State,
    http::{Uri, header},
    response::{IntoResponse, Redirect, Response},
};
use url::Url;

use super::{Server, embedded, reply};

fn stand_in(name: &str) -> Option<&'static [u8]> {
    match name {
        "index.html" => Some(include_bytes!("stand-in.html")),
        "stand-in.js" => Some(include_bytes!("stand-in.js")),
        "stand-in.css" => Some(include_bytes!("stand-in.css")),
        _ => None,
    }
}

fn policy(server: &Server) -> String {
    let issuer =
        server.app.site().identity_provider.as_ref().and_then(|provider| Url::parse(&provider.issuer).ok());
    let issuer = issuer.map(|url| format!(" {}", url.origin().ascii_serialization())).unwrap_or_default();
    format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; \
         connect-src 'self'{issuer}; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )
}

/// Relative, since a proxy may serve Tenure below a path.
pub async fn with_slash() -> Redirect {
    Redirect::permanent("console/")
}

pub async fn file(State(server): State<Arc<Server>>, uri: Uri) -> Response {
    let name = uri.path().strip_prefix("/console/").filter(|name| !name.is_empty()).unwrap_or("index.html");
    let Some(bytes) = embedded::file(name).or_else(|| stand_in(name)) else { return reply::no_route().await };
    // These have their hash in their name.
    let caching = if name.starts_with("assets/") { "max-age=31536000, immutable" } else { "no-store" };
    let headers = [
        (header::CONTENT_TYPE, embedded::content_type(name)),
        (header::CACHE_CONTROL, caching),
        (header::REFERRER_POLICY, "no-referrer"),
    ];
    (headers, [(header::CONTENT_SECURITY_POLICY, policy(&server))], bytes).into_response()
}
