//! What the routes that take a body share: its reading, the deadline and the count of errors.

use async_graphql::ServerError;
use axum::body::Bytes;

use super::{Server, body::Unread, gate::Credentials, reply::Refusal, room};
use crate::{domain::Error, turns::Turn};

impl Server {
    pub(super) fn count_errors(&self, errors: &[ServerError]) {
        if let Some(metrics) = &self.metrics {
            metrics.count_errors(errors);
        }
    }

    /// For what did not finish within the time for one request.
    pub(super) fn out_of_time(&self) -> Error {
        let limit = format!("{:?}", self.settings.limits.request_timeout);
        let what = "The request took too long, and any of its mutations that had finished stand";
        Error::over_limit(what, "request-timeout", limit)
    }

    pub(super) async fn in_time<T>(
        &self,
        work: impl Future<Output = Result<T, Refusal>>,
    ) -> Result<T, Refusal> {
        tokio::time::timeout(self.settings.limits.request_timeout, work)
            .await
            .map_err(|_| self.out_of_time())?
    }

    pub(super) async fn room_for(
        &self,
        credentials: &Credentials,
        bytes: usize,
    ) -> Result<[Turn; 2], Refusal> {
        Box::pin(self.in_time(async { Ok(self.room.for_request(credentials.sender(), bytes).await) })).await
    }

    /// Also returns the room that a long body takes.
    pub(super) async fn read_json(
        &self,
        mut body: Unread,
        credentials: &Credentials,
    ) -> Result<(Bytes, Option<[Turn; 2]>), Refusal> {
        let (limit, patience) =
            (("max-body-bytes", self.settings.limits.max_body_bytes), self.settings.limits.idle_timeout);
        if !body.exceeds(room::SMALL_BYTES, limit, patience).await? {
            return Ok((body.take(), None));
        }
        let room = self.room_for(credentials, body.most_bytes()).await?;
        Ok((body.read(limit, patience).await?, Some(room)))
    }
}
