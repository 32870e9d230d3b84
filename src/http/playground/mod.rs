//! GraphiQL, with its scripts from a CDN or from a local folder.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use axum::{
    extract::State,
    http::{Uri, header},
    response::{Html, IntoResponse, Response},
};

use super::{Server, reply};
use crate::domain::{Error, Result};

const PAGE: &str = include_str!("index.html");
const CDN: &str = "https://cdn.jsdelivr.net/npm/";
const LOCAL: &str = "/playground/assets/";

pub struct Playground {
    page: String,
    policy: String,
    /// By URL path. Only what the page names is ever read from the folder.
    assets: HashMap<String, PathBuf>,
}

impl Playground {
    pub fn new(folder: Option<&Path>) -> Result<Self> {
        let names = PAGE.split(CDN).skip(1).filter_map(|rest| rest.split('"').next());
        let (mut assets, mut sources) = (HashMap::new(), String::new());
        for name in names {
            match folder.map(|folder| folder.join(name)) {
                None => sources += &format!(" {CDN}{name}"),
                Some(file) if file.is_file() => drop(assets.insert(format!("{LOCAL}{name}"), file)),
                Some(file) => {
                    let problem =
                        format!("lacks {}. Fill it with `just playground-assets DIR`", file.display());
                    return Err(Error::bad_input("--playground-assets", problem));
                }
            }
        }
        let policy = format!(
            "default-src 'self'; script-src 'self'{sources}; style-src 'self' 'unsafe-inline'{sources}; \
             font-src 'self' data:; img-src 'self' data:; frame-ancestors 'none'"
        );
        Ok(Self { page: PAGE.replace(CDN, if folder.is_some() { LOCAL } else { CDN }), policy, assets })
    }
}

pub async fn page(State(server): State<Arc<Server>>) -> Response {
    let Playground { page, policy, .. } = &server.playground;
    ([(header::CONTENT_SECURITY_POLICY, policy.clone())], Html(page.clone())).into_response()
}

pub async fn file(State(server): State<Arc<Server>>, uri: Uri) -> Response {
    let content_type = match uri.path().rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    };
    let typed = [(header::CONTENT_TYPE, content_type)];
    match uri.path() {
        "/playground/playground.js" => (typed, include_str!("playground.js")).into_response(),
        "/playground/playground.css" => (typed, include_str!("playground.css")).into_response(),
        "/playground/examples.graphql" => (typed, include_str!("examples.graphql")).into_response(),
        path => match server.playground.assets.get(path) {
            Some(file) if let Ok(bytes) = tokio::fs::read(file).await => {
                // Its version is in its name.
                (typed, [(header::CACHE_CONTROL, "max-age=86400")], bytes).into_response()
            }
            _ => reply::no_route().await,
        },
    }
}
