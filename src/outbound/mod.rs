//! What leaves the process. It knows the wire, and nothing of what is sent or when.

mod https;

use std::time::Duration;

use ipnet::IpNet;

pub use self::https::{Poster, client_builder};
use crate::domain::{destination::Destinations, network};

pub const ATTEMPT: Duration = Duration::from_secs(15);

#[derive(clap::Args, Clone, Default)]
#[group(id = "outbound")]
pub struct Settings {
    /// An address or CIDR range that webhooks may reach though it is not public, also by plain http. Repeat it, or separate with commas
    #[arg(long = "webhook-allow", env = "TENURE_WEBHOOK_ALLOW", value_name = "CIDR", value_delimiter = ',', value_parser = network::range)]
    webhook_ranges: Vec<IpNet>,
}

#[derive(Default)]
pub struct Outbound {
    pub poster: Poster,
}

impl Outbound {
    pub fn new(settings: Settings) -> Self {
        Self { poster: Poster::new(Destinations(settings.webhook_ranges)) }
    }
}

/// What came of an attempt, each with a status or a cause for the log of deliveries.
pub enum Outcome {
    Taken(String),
    NotTaken(String),
    /// Trying again is pointless.
    Refused(String),
}
