//! Connections, transactions and failures. Nothing here knows an entity.

mod connect;
mod decode;
mod failure;
mod handle;
mod readers;
mod shared_trips;
mod sql;
mod tx;

pub use self::{
    connect::{Location, Options, create_private_file},
    decode::{Cells, Decode},
    handle::Db,
    tx::{Scope, Tx},
};
pub(super) use self::{
    decode::by_position,
    shared_trips::SharedTrips,
    sql::{Engine, id_list},
};
