//! A TCP relay before PostgreSQL, standing for an address that moves or a network that fails.

use std::sync::{
    Arc,
    atomic::{AtomicU16, Ordering},
};

use reqwest::Url;
use tokio::{
    io::{copy, copy_bidirectional, sink},
    net::{TcpListener, TcpStream},
    sync::Notify,
    task::{JoinHandle, JoinSet},
};

use super::{Database, RUNTIME, wait};

pub struct Relay {
    /// The database's URL, through the relay.
    pub url: String,
    target: Arc<AtomicU16>,
    hush: Arc<Notify>,
    task: JoinHandle<()>,
}

fn port_of(database: &Database) -> u16 {
    Url::parse(&database.url).unwrap().port().unwrap_or(5432)
}

async fn relay(mut client: TcpStream, host: String, port: u16, hush: Arc<Notify>) -> std::io::Result<()> {
    let mut server = TcpStream::connect((host, port)).await?;
    client.set_nodelay(true).and(server.set_nodelay(true))?;
    tokio::select! {
        biased;
        () = hush.notified() => {}
        _ = copy_bidirectional(&mut client, &mut server) => return Ok(()),
    }
    // Not even a close gets through.
    let (mut up, mut down) = (sink(), sink());
    let _ = tokio::join!(copy(&mut client, &mut up), copy(&mut server, &mut down));
    Ok(())
}

impl Relay {
    pub fn before(database: &Database) -> Self {
        let listener = wait(TcpListener::bind("127.0.0.1:0")).unwrap();
        let mut url = Url::parse(&database.url).unwrap();
        let host = url.host_str().unwrap().to_owned();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        let (target, hush) = (Arc::new(AtomicU16::new(port_of(database))), Arc::new(Notify::new()));
        let shared = (target.clone(), hush.clone());
        let task = RUNTIME.spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((client, _)) = listener.accept().await {
                connections.spawn(relay(
                    client,
                    host.clone(),
                    shared.0.load(Ordering::SeqCst),
                    shared.1.clone(),
                ));
            }
        });
        Self { url: url.into(), target, hush, task }
    }

    /// Connections that are open stay where they are.
    pub fn move_to(&self, database: &Database) {
        self.target.store(port_of(database), Ordering::SeqCst);
    }

    /// Swallows the bytes of the connections that are open. New ones work.
    pub fn go_silent(&self) {
        self.hush.notify_waiters();
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.task.abort();
    }
}
