//! The flags that shape the HTTP side of a server.

use std::{net::SocketAddr, path::PathBuf};

use axum::http::HeaderValue;
use clap::{Args, builder::BoolishValueParser};
use ipnet::IpNet;
use reqwest::Url;

use super::oidc;
use crate::{domain::network, limits::Limits};

#[derive(Args, Clone)]
pub struct Settings {
    /// Where clients reach this server, such as https://tenure.example.org [default: from --listen]
    #[arg(long, env = "TENURE_PUBLIC_URL", value_name = "URL", value_parser = PublicUrl::parse)]
    pub public_url: Option<PublicUrl>,

    /// Be an Apollo Federation 2 subgraph
    #[arg(long, env = "TENURE_FEDERATION", value_parser = BoolishValueParser::new())]
    pub federation: bool,

    /// An origin whose pages may call this server, such as https://app.example.org. Repeat it, or separate with commas
    #[arg(long = "cors-origin", env = "TENURE_CORS_ORIGIN", value_name = "ORIGIN", value_delimiter = ',', value_parser = origin)]
    pub cors_origins: Vec<HeaderValue>,

    /// An address or CIDR range whose X-Forwarded-For is believed. Repeat it, or separate with commas
    #[arg(long = "trusted-proxy", env = "TENURE_TRUSTED_PROXY", value_name = "RANGE", value_delimiter = ',', value_parser = network::range)]
    pub trusted_proxies: Vec<IpNet>,

    /// Serve Prometheus metrics at /metrics, to anyone who can reach the server
    #[arg(long, env = "TENURE_METRICS", value_parser = BoolishValueParser::new())]
    pub metrics: bool,

    /// Serve the playground's scripts from this folder instead of a CDN
    #[arg(long, env = "TENURE_PLAYGROUND_ASSETS", value_name = "DIR")]
    pub playground_assets: Option<PathBuf>,

    #[command(flatten)]
    pub oidc: oidc::Settings,

    #[command(flatten)]
    pub limits: Limits,
}

/// Without a slash at its end. Links are made from this, and never from a request's `Host`.
#[derive(Clone)]
pub struct PublicUrl(pub String);

impl PublicUrl {
    pub fn of(listen: SocketAddr) -> Self {
        Self(if listen.ip().is_unspecified() {
            format!("http://localhost:{}", listen.port())
        } else {
            format!("http://{listen}")
        })
    }

    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let is_plain = |url: &Url| {
            matches!(url.scheme(), "http" | "https")
                && url.query().is_none()
                && url.fragment().is_none()
                && !url.authority().contains('@')
        };
        let url = Url::parse(text.trim()).ok().filter(is_plain);
        url.map(|url| Self(url.as_str().trim_end_matches('/').to_owned())).ok_or(
            "give an http or https URL with no user, query or fragment, such as https://tenure.example.org",
        )
    }

    pub fn path(&self) -> &str {
        self.0.match_indices('/').nth(2).map_or("", |(at, _)| &self.0[at..])
    }
}

/// In the form that browsers send, so that a trailing slash or a default port still matches.
fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let url = Url::parse(text.trim()).ok().filter(|url| {
        url.has_host() && matches!(url.path(), "" | "/") && url.query().is_none() && !text.contains('*')
    });
    let origin = url.map(|url| match url.origin() {
        origin if origin.is_tuple() => origin.ascii_serialization(),
        // Such as capacitor://localhost.
        _ => format!("{}://{}", url.scheme(), url.authority()),
    });
    (origin.and_then(|origin| origin.parse().ok()))
        .ok_or("give a scheme and a host with no path or wildcard, such as https://app.example.org")
}
