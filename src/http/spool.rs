//! HTTP/1.0 ends a body by closing the connection, so one that breaks off looks whole unless its
//! length is stated. This writes a body to a temporary file first, to learn that.

use std::{io, pin::pin, sync::Arc};

use axum::{
    body::Body,
    http::header,
    response::{IntoResponse, Response},
};
use futures_util::{Stream, TryStreamExt, stream};
use tokio::{
    fs::File,
    io::{AsyncReadExt, AsyncSeekExt, AsyncWriteExt},
    sync::Semaphore,
};

use crate::domain::{Error, Result};

const FILES_AT_ONCE: usize = 16;
const CHUNK_BYTES: usize = 64 << 10;

/// Marks a response whose length compression would take away.
#[derive(Clone)]
pub struct OfStatedLength;

pub struct Spool(Arc<Semaphore>);

impl Default for Spool {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(FILES_AT_ONCE)))
    }
}

fn no_room(error: io::Error) -> Error {
    tracing::error!(detail = ?error.to_string(), "cannot write a temporary file");
    Error::unavailable("The server has no room for this download. Ask over HTTP/1.1, or tell the operator.")
}

impl Spool {
    pub async fn whole(&self, chunks: impl Stream<Item = Result<Vec<u8>>>) -> Result<Response> {
        let slot = self.0.clone().acquire_owned().await.map_err(Error::internal)?;
        let (mut file, mut chunks, mut length) =
            (File::from_std(tempfile::tempfile().map_err(no_room)?), pin!(chunks), 0);
        while let Some(chunk) = chunks.try_next().await? {
            file.write_all(&chunk).await.map_err(no_room)?;
            length += chunk.len();
        }
        file.flush().await.map_err(no_room)?;
        file.rewind().await.map_err(no_room)?;
        let body = stream::try_unfold((file, slot), |(mut file, slot)| async {
            let mut chunk = Vec::with_capacity(CHUNK_BYTES);
            io::Result::Ok((file.read_buf(&mut chunk).await? > 0).then_some((chunk, (file, slot))))
        });
        Ok(([(header::CONTENT_LENGTH, length)], axum::Extension(OfStatedLength), Body::from_stream(body))
            .into_response())
    }
}
