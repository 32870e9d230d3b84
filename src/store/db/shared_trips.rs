//! Lets requests that come together share one round trip.
//!
//! A question only ever joins a statement that has not been sent yet, so its answer is as fresh
//! as that of a statement of its own. Nobody waits for company: a lone question goes at once.

use std::{
    sync::{Mutex, PoisonError},
    time::Duration,
};

use tokio::sync::{Mutex as Lane, MutexGuard, oneshot};

use crate::domain::Result;

/// One trip at a time is fullest, and so cheapest. After this wait a spare one goes, so that a busy or
/// hanging connection does not hold up every request.
const PATIENCE: Duration = Duration::from_millis(2);
/// A trip's rows are all in memory at once, at up to 100 KB for a question on SQLite.
const SEATS: usize = 64;

type Waiting<Q, A> = Vec<(Q, oneshot::Sender<Result<A>>)>;

pub struct SharedTrips<Q, A> {
    waiting: Mutex<Waiting<Q, A>>,
    usual: Lane<()>,
    spare: Lane<()>,
}

impl<Q, A> Default for SharedTrips<Q, A> {
    fn default() -> Self {
        Self { waiting: Mutex::default(), usual: Lane::default(), spare: Lane::default() }
    }
}

impl<Q: Clone, A> SharedTrips<Q, A> {
    async fn free_lane(&self) -> MutexGuard<'_, ()> {
        let spare = async {
            tokio::time::sleep(PATIENCE).await;
            self.spare.lock().await
        };
        tokio::select! {
            biased;
            lane = self.usual.lock() => lane,
            lane = spare => lane,
        }
    }

    /// `fetch` answers questions in their order.
    pub async fn ask<F: Future<Output = Result<Vec<A>>>>(
        &self,
        question: Q,
        fetch: impl Fn(Vec<Q>) -> F,
    ) -> Result<A> {
        let waiting = || self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        // It goes round again if whoever took the question along was cancelled.
        loop {
            let (sender, mut receiver) = oneshot::channel();
            waiting().push((question.clone(), sender));
            let answer = loop {
                tokio::select! {
                    biased;
                    answer = &mut receiver => break answer,
                    trip = self.free_lane() => {
                        // Requests that have arrived already get their turn to ask.
                        tokio::task::yield_now().await;
                        let (questions, senders, are_any_left) = board(&mut waiting());
                        if !questions.is_empty() {
                            deliver(fetch(questions).await, senders);
                        }
                        drop(trip);
                        if !are_any_left {
                            break receiver.await;
                        }
                    }
                }
            };
            if let Ok(answer) = answer {
                return answer;
            }
        }
    }
}

fn board<Q, A>(waiting: &mut Waiting<Q, A>) -> (Vec<Q>, Vec<oneshot::Sender<Result<A>>>, bool) {
    let seated = waiting.drain(..waiting.len().min(SEATS));
    let (questions, senders) = seated.filter(|(_, sender)| !sender.is_closed()).unzip();
    (questions, senders, !waiting.is_empty())
}

fn deliver<A>(answers: Result<Vec<A>>, senders: Vec<oneshot::Sender<Result<A>>>) {
    match answers {
        Ok(answers) => {
            senders.into_iter().zip(answers).for_each(|(sender, answer)| drop(sender.send(Ok(answer))))
        }
        Err(error) => senders.into_iter().for_each(|sender| drop(sender.send(Err(error.clone())))),
    }
}
