//! One request's budget, and its turn among its caller's other requests.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use async_graphql::context::ContextBase;
use uuid::Uuid;

use super::prices::Price;
use crate::{
    budget::{Budget, Spend},
    domain::{Error, Result},
    limits::Limits,
    turns::{Turn, Turns},
};

const ORDINARY_FOR_EACH_LARGE: usize = 8;
/// A reply that the kernel's buffers take whole.
const SMALL_BYTES: usize = 64 << 10;
const ORDINARY_BYTES: usize = 2 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bulk {
    /// A few rows, such as an access check. It never waits.
    Small,
    /// A few pages. Its price shows that it stays within a budget.
    Ordinary,
    /// It is counted field by field.
    Large,
}

impl From<Price> for Bulk {
    fn from(Price { cost, bytes, items, is_open }: Price) -> Self {
        if is_open || cost > 2500 || bytes > ORDINARY_BYTES || items > 300 {
            Self::Large
        } else if items > 0 || bytes > SMALL_BYTES {
            Self::Ordinary
        } else {
            Self::Small
        }
    }
}

pub struct Lanes {
    ordinary: Turns<Uuid>,
    large: Turns<Uuid>,
    most_waiting: usize,
}

impl Lanes {
    pub fn new(limits: &Limits) -> Self {
        Self {
            ordinary: Turns::new(limits.max_large_operations * ORDINARY_FOR_EACH_LARGE),
            large: Turns::new(limits.max_large_operations),
            most_waiting: limits.max_waiting_operations,
        }
    }
}

pub struct Allowance {
    pub budget: Arc<Budget>,
    lanes: Arc<Lanes>,
    turn: Mutex<Option<(Bulk, Turn)>>,
}

impl Allowance {
    pub(super) fn new(limits: &Limits, lanes: &Arc<Lanes>) -> Arc<Self> {
        Arc::new(Self { budget: Arc::new(Budget::new(limits)), lanes: lanes.clone(), turn: Mutex::default() })
    }

    pub fn of<'a, T>(context: &ContextBase<'a, T>) -> &'a Arc<Self> {
        context.data_unchecked()
    }

    fn turn(&self) -> MutexGuard<'_, Option<(Bulk, Turn)>> {
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The turn is kept for the rest of the request.
    pub async fn wait_for_turn(&self, party: Uuid, bulk: Bulk) -> Result<()> {
        // A batch keeps its earlier results while it waits.
        let bulk = if self.budget.spent(Spend::ReplyBytes) > ORDINARY_BYTES { Bulk::Large } else { bulk };
        if bulk <= self.turn().as_ref().map_or(Bulk::Small, |(held, _)| *held) {
            return Ok(());
        }
        let Lanes { ordinary, large, most_waiting } = &*self.lanes;
        let turn = (if bulk == Bulk::Large { large } else { ordinary })
            .take_unless_crowded(party, *most_waiting)
            .await;
        let crowded = || {
            let cause = format!(
                "Too many of your operations are waiting: the limit `max-waiting-operations` is {most_waiting}"
            );
            Error::rate_limited(&cause, 1)
        };
        *self.turn() = Some((bulk, turn.ok_or_else(crowded)?));
        Ok(())
    }

    /// For a reply of this length to keep until it is sent, so that unread replies cannot pile up.
    pub fn hand_over_turn(&self, reply_bytes: usize) -> Option<Turn> {
        self.turn().take().map(|(_, turn)| turn).filter(|_| reply_bytes > SMALL_BYTES)
    }
}
