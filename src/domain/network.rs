//! Who is behind an address.

use std::net::IpAddr;

use uuid::Uuid;

/// One IPv6 customer has a whole /64. It is an id, so that it can stand where a user's does.
pub fn of(address: IpAddr) -> Uuid {
    match address.to_canonical() {
        IpAddr::V4(address) => Uuid::from_u128(address.to_ipv6_mapped().to_bits()),
        IpAddr::V6(address) => Uuid::from_u64_pair((address.to_bits() >> 64) as u64, 0),
    }
}
