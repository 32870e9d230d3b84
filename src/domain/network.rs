//! Who is behind an address.

use std::net::IpAddr;

use ipnet::IpNet;
use uuid::Uuid;

/// One IPv6 customer has a whole /64. It is an id, so that it can stand where a user's does.
pub fn of(address: IpAddr) -> Uuid {
    match address.to_canonical() {
        IpAddr::V4(address) => Uuid::from_u128(address.to_ipv6_mapped().to_bits()),
        IpAddr::V6(address) => Uuid::from_u64_pair((address.to_bits() >> 64) as u64, 0),
    }
}

/// For a flag.
pub fn range(text: &str) -> Result<IpNet, &'static str> {
    let text = text.trim();
    (text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from)))
        .map_err(|_| "give an address or a CIDR range, such as 10.0.0.0/8")
}
