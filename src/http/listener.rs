//! Accepts connections, drops the slow and the idle, and stops without cutting a request short.

use std::{net::IpAddr, pin::pin, sync::Arc, time::Duration};

use axum::Router;
use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::{
    net::{TcpListener, TcpStream},
    sync::watch,
};
use tokio_io_timeout::TimeoutStream;

use super::Server;

impl Server {
    /// Serves until `stop` resolves and the requests in flight have finished.
    pub async fn serve(self: Arc<Self>, listener: TcpListener, stop: impl Future<Output = ()>) {
        tokio::select! {
            () = self.accept(listener) => {}
            () = self.keep_keys_fresh() => {}
            () = stop => {}
        }
        tracing::info!("stopping");
        self.stopping.send_replace(true);
        if tokio::time::timeout(self.settings.limits.request_timeout, self.stopping.closed()).await.is_err() {
            tracing::warn!(connections = self.stopping.receiver_count(), "stopped with connections open");
        }
    }

    async fn keep_keys_fresh(&self) {
        match &self.provider {
            Some(provider) => provider.keep_keys_fresh().await,
            None => std::future::pending().await,
        }
    }

    async fn accept(self: &Arc<Self>, listener: TcpListener) {
        let router = self.router();
        loop {
            match listener.accept().await {
                Ok((stream, peer)) => {
                    let stopping = self.stopping.subscribe();
                    tokio::spawn(self.clone().converse(router.clone(), stream, peer.ip(), stopping));
                }
                Err(error) => {
                    // Most likely out of file descriptors, which time mends.
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_millis(100)).await;
                }
            }
        }
    }

    async fn converse(
        self: Arc<Self>,
        router: Router,
        stream: TcpStream,
        peer: IpAddr,
        mut stopping: watch::Receiver<bool>,
    ) {
        let idle = self.settings.limits.idle_timeout;
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(idle));
        let service = service_fn(move |request| self.clone().observe(router.clone(), peer, request));
        let mut builder = http1::Builder::new();
        // The header timer also runs between the requests of a kept connection.
        builder.timer(TokioTimer::new()).header_read_timeout(idle);
        let mut connection =
            pin!(builder.serve_connection(TokioIo::new(Box::pin(stream)), service).with_upgrades());
        tokio::select! {
            biased;
            _ = connection.as_mut() => return,
            _ = stopping.wait_for(|is_stopping| *is_stopping) => connection.as_mut().graceful_shutdown(),
        }
        let _ = connection.await;
    }
}
