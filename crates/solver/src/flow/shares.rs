//! Shares a search's effort among its kinds of change, by what each has lately gained for its cost.

/// This much of the effort is shared evenly, since any kind may come to pay again.
const EVEN_SHARE: f64 = 0.4;
/// After this many changes, all that is known counts half.
const HALF_LIFE: u32 = 1000;

#[derive(Clone, Copy, Default)]
struct Account {
    cost: f64,
    gain: f64,
}

pub struct Shares {
    accounts: Vec<Account>,
    changes: u32,
}

impl Shares {
    pub fn new(kinds: usize) -> Self {
        Self { accounts: vec![Account::default(); kinds], changes: 0 }
    }

    /// The kind that is furthest behind its share.
    pub fn next(&self) -> usize {
        let rate = |account: &Account| account.gain / account.cost.max(1.0);
        let all: f64 = self.accounts.iter().map(rate).sum::<f64>().max(f64::MIN_POSITIVE);
        let used = |account: &Account| {
            account.cost / (EVEN_SHARE / self.accounts.len() as f64 + (1.0 - EVEN_SHARE) * rate(account) / all)
        };
        self.accounts.iter().map(used).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(kind, _)| kind)
    }

    pub fn add(&mut self, kind: usize, cost: f64, gain: f64) {
        self.accounts[kind].cost += cost;
        self.accounts[kind].gain += gain;
        self.changes += 1;
        if self.changes.is_multiple_of(HALF_LIFE) {
            for account in &mut self.accounts {
                *account = Account { cost: account.cost / 2.0, gain: account.gain / 2.0 };
            }
        }
    }
}
