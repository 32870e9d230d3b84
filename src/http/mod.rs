//! The wire: routes, content negotiation, secrets and the limits on connections.

mod address;
mod authzen;
mod body;
mod console;
mod doorway;
mod download;
mod embedded;
mod gate;
mod graphql;
mod health;
mod listener;
mod metrics;
mod observe;
mod oidc;
mod playground;
mod rate;
mod reply;
mod room;
mod scim;
mod settings;
mod socket;
mod spool;

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    http::{Extensions, HeaderMap, HeaderName, Method, header},
    routing::{any, get},
};
use tokio::sync::watch;
use tower_http::{
    CompressionLevel,
    compression::{CompressionLayer, Predicate, predicate::SizeAbove},
    cors::CorsLayer,
};

use self::{
    metrics::Metrics,
    oidc::Provider,
    playground::Playground,
    rate::RateLimit,
    room::Room,
    spool::{OfStatedLength, Spool},
};
pub use self::{observe::REQUEST_LINE, settings::Settings};
use crate::{app::App, domain::Result, graphql::engine::Engine};

const PROFILE_HEADER: HeaderName = HeaderName::from_static("tenure-profile");
const REQUEST_ID_HEADER: HeaderName = HeaderName::from_static("x-request-id");

pub struct Server {
    app: App,
    engine: Engine,
    settings: Settings,
    provider: Option<Provider>,
    playground: Playground,
    rate: RateLimit,
    room: Room,
    spool: Spool,
    metrics: Option<Metrics>,
    /// Every open connection holds a receiver, so the server has stopped once none is left.
    stopping: watch::Sender<bool>,
}

impl Server {
    pub fn new(app: App, settings: Settings) -> Result<Arc<Self>> {
        Ok(Arc::new(Self {
            engine: Engine::new(&settings.limits, settings.federation),
            provider: Provider::new(&settings.oidc)?,
            playground: Playground::new(settings.playground_assets.as_deref())?,
            rate: RateLimit::new(settings.limits.max_request_rate),
            room: Room::new(&settings),
            spool: Spool::default(),
            metrics: settings.metrics.then(|| Metrics::new(&app)),
            stopping: watch::Sender::new(false),
            app,
            settings,
        }))
    }

    /// How many signing keys the OpenID Connect issuer publishes, if there is one.
    pub async fn probe_issuer(&self) -> Option<Result<usize, String>> {
        Some(self.provider.as_ref()?.probe().await)
    }

    fn router(self: &Arc<Self>) -> Router {
        let may_shrink = |_, _, _: &HeaderMap, marks: &Extensions| marks.get::<OfStatedLength>().is_none();
        // Below a packet's worth, compressing only costs time.
        let compression = CompressionLayer::new()
            .quality(CompressionLevel::Fastest)
            .compress_when(SizeAbove::new(1024).and(may_shrink));
        let mut router = Router::new()
            .route("/graphql", get(graphql::get).post(graphql::post))
            .route("/projects/{id}/profiles.csv", get(download::roster))
            .route("/healthz", get(health::alive))
            .route("/readyz", get(health::ready))
            .route("/metrics", get(metrics::report))
            .route("/", get(playground::page))
            .route("/console", get(console::with_slash))
            .route("/console/", get(console::file))
            .route("/console/{*name}", get(console::file))
            .route("/playground/{*name}", get(playground::file))
            .route(scim::ROOT, any(scim::answer))
            .route(&format!("{}/", scim::ROOT), any(scim::answer))
            .route(&format!("{}/{{*path}}", scim::ROOT), any(scim::answer))
            .merge(authzen::routes())
            .fallback(reply::no_route)
            .layer(compression);
        if !self.settings.cors_origins.is_empty() {
            router = router.layer(self.cors());
        }
        router.with_state(self.clone())
    }

    fn cors(&self) -> CorsLayer {
        CorsLayer::new()
            .allow_origin(self.settings.cors_origins.clone())
            .allow_methods([Method::GET, Method::POST])
            // Clients add headers of their own, and only the origin decides who may call.
            .allow_headers(tower_http::cors::AllowHeaders::mirror_request())
            .expose_headers([REQUEST_ID_HEADER, header::RETRY_AFTER, header::CONTENT_DISPOSITION])
            .max_age(Duration::from_secs(3600))
    }
}
