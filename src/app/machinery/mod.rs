//! What every use case is built from: views and their loaders, lists, inputs and the write path.

pub mod input;
pub mod listing;
pub mod loaders;
pub mod quota;
pub mod view;
pub mod write;
