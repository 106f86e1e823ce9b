//! Which trades a flowline shows.

use super::{Flowline, Trade};
use model::Id;

/// A flowline opens on this many trades, since more lines than that are hard to follow.
const FEW: usize = 5;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum TradeChoice {
    /// The few with the most work.
    #[default]
    Largest,
    All,
    Picked(Vec<Trade>),
}

/// A choice of trades in one flowline, quick to ask.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShownTrades {
    /// The trades, the largest first.
    pub trades: Vec<Trade>,
    is_shown: Vec<bool>,
}

fn slot(trade: Trade) -> usize {
    trade.map_or(0, |crew| crew.index() + 1)
}

impl ShownTrades {
    /// Picked trades that an edit has taken away are passed over. If none is left, the largest are shown.
    pub fn new(flowline: &Flowline, choice: &TradeChoice) -> Self {
        let mut trades = flowline.trades.clone();
        match choice {
            TradeChoice::All => {}
            TradeChoice::Picked(picked) if trades.iter().any(|trade| picked.contains(trade)) => {
                trades.retain(|trade| picked.contains(trade));
            }
            // One trade is not worth leaving out.
            _ if trades.len() == FEW + 1 => {}
            _ => trades.truncate(FEW),
        }
        let mut is_shown = vec![false; flowline.board.plan.capacities.len() + 1];
        for &trade in &trades {
            is_shown[slot(trade)] = true;
        }
        Self { trades, is_shown }
    }

    pub fn contains(&self, trade: Trade) -> bool {
        self.is_shown.get(slot(trade)) == Some(&true)
    }

    /// The choice with one trade added, or taken away if it is shown.
    pub fn toggled(&self, trade: Trade) -> TradeChoice {
        let mut picked = self.trades.clone();
        if self.contains(trade) {
            picked.retain(|&other| other != trade);
        } else {
            picked.push(trade);
        }
        if picked.is_empty() { TradeChoice::Largest } else { TradeChoice::Picked(picked) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use crate::flowline::tests::flowline;
    use crate::lanes::Grouping;
    use examples::Example;

    #[test]
    fn it_opens_on_the_largest_trades_and_more_can_be_picked() {
        let flowline = flowline(Board::example(Example::Campus), Grouping::Floors);
        let largest = ShownTrades::new(&flowline, &TradeChoice::Largest);
        let smallest = flowline.trades[7];
        assert_eq!((largest.trades.len(), flowline.trade_name(smallest)), (FEW, "Screeders"));
        let more = ShownTrades::new(&flowline, &largest.toggled(smallest));
        assert!(!largest.contains(smallest) && more.contains(smallest));
        assert_eq!(ShownTrades::new(&flowline, &more.toggled(smallest)), largest);
        assert_eq!(ShownTrades::new(&flowline, &TradeChoice::Picked(vec![None])), largest);
    }
}
