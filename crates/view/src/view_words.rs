//! The choices within a view, as the words that a link has for them.

use crate::gantt::{Layers, TaskFilter};
use crate::lanes::Grouping;
use model::Keyword;

impl Keyword for TaskFilter {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("all", Self::All),
        ("critical", Self::Critical),
        ("waiting", Self::Waiting),
        ("late", Self::Late),
        ("pinned", Self::Pinned),
        ("unfinished", Self::Unfinished),
        ("unplaced", Self::Unplaced),
        ("due", Self::Due),
    ];
}

impl Grouping {
    pub fn word(self) -> String {
        match self {
            Self::Places => "places".into(),
            Self::Workspaces => "workspaces".into(),
            Self::Floors => "floors".into(),
            Self::Outline(level) => level.to_string(),
        }
    }

    pub fn parse(word: &str) -> Option<Self> {
        let mut by_site = [Self::Places, Self::Workspaces, Self::Floors].into_iter();
        by_site.find(|grouping| grouping.word() == word).or(word.parse().ok().map(Self::Outline))
    }
}

impl Layers {
    fn switches(&mut self) -> [(&'static str, &mut bool); 5] {
        let Self { links, moves, critical, float, baseline, loose_ends: _ } = self;
        [("links", links), ("moves", moves), ("critical", critical), ("float", float), ("baseline", baseline)]
    }

    pub fn words(mut self) -> String {
        Vec::from_iter(self.switches().into_iter().filter(|(_, is_on)| **is_on).map(|(word, _)| word)).join("_")
    }

    pub fn parse(words: &str) -> Self {
        let mut layers = Self::default();
        for (word, is_on) in layers.switches() {
            *is_on = words.split('_').any(|own| own == word);
        }
        layers
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gantt::Viewport;

    #[test]
    fn each_choice_comes_back_from_its_word() {
        for grouping in [Grouping::Floors, Grouping::Outline(2)] {
            assert_eq!(Grouping::parse(&grouping.word()), Some(grouping));
        }
        let layers = Layers { links: false, float: true, ..Layers::default() };
        assert_eq!(Layers::parse(&layers.words()).words(), "moves_critical_float_baseline");
    }

    #[test]
    fn a_zoom_shows_the_same_dates_in_a_window_of_another_width() {
        let mut sent = Viewport::default();
        sent.extent = (0.0, 1e5);
        assert_eq!(sent.zoom_words(&sent), None);
        let mut received = sent;
        received.size[0] = 1500.0;
        sent.zoom_about(400.0, 4.0);
        received.set_zoom(&sent.zoom_words(&received).unwrap());
        let [sent_shares, received_shares] = [sent, received].map(|view| view.scroll_shares()[0]);
        assert!((sent_shares.0 - received_shares.0).abs() < 1e-4 && received_shares.1 == 0.25);
        received.set_zoom("NaN_inf_x");
        assert_eq!(received.scroll_shares()[0], received_shares);
    }
}
