//! Viewpoints that the user has saved under a name, and their words for a link.

use crate::{Viewpoint, words};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedCameras(pub Vec<(String, Viewpoint)>);

impl SavedCameras {
    /// More than this would make a link unwieldy.
    pub const MOST: usize = 20;

    /// A camera of the same name is replaced. A new one is dropped if the list is full.
    pub fn save(&mut self, name: &str, viewpoint: Viewpoint) {
        let name = if name.trim().is_empty() { self.next_name() } else { words::clipped(name.trim(), 40) };
        match self.0.iter().position(|camera| camera.0 == name) {
            Some(position) => self.0[position].1 = viewpoint,
            None if self.0.len() < Self::MOST => self.0.push((name, viewpoint)),
            None => {}
        }
    }

    pub fn next_name(&self) -> String {
        let mut names = (1..).map(|number| format!("Camera {number}"));
        names.find(|name| self.0.iter().all(|camera| camera.0 != *name)).unwrap_or_default()
    }

    /// The camera that has this viewpoint, but for the rounding in a link.
    pub fn position_of(&self, own: Viewpoint) -> Option<usize> {
        self.0.iter().rposition(|(_, saved)| {
            (saved.floors_apart, saved.only_floor) == (own.floors_apart, own.only_floor)
                && saved.pose.iter().zip(own.pose).all(|(a, b)| (a - b).abs() <= 1e-5 * (1.0 + b.abs()))
        })
    }

    pub fn words(&self) -> String {
        let pairs = self.0.iter().map(|(name, Viewpoint { pose, floors_apart, only_floor })| {
            let pose = pose.map(|number| (number as f32).to_string()).join("_");
            (name, format!("{pose}_{}_{}", u8::from(*floors_apart), only_floor.map_or(0, |floor| floor + 1)))
        });
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }

    /// Passes over what makes no sense.
    pub fn parse(words: &str) -> Self {
        let mut all = Self::default();
        for (name, numbers) in form_urlencoded::parse(words.as_bytes()) {
            let number = |text: &str| text.parse::<f64>().ok().filter(|number| number.abs() < 1e12);
            let numbers: Option<Vec<f64>> = numbers.split('_').map(number).collect();
            if let Some(&[turn, tilt, zoom, x, y, z, apart, floor]) = numbers.as_deref() {
                let pose = [turn, tilt, zoom, x, y, z];
                all.save(
                    &name,
                    Viewpoint { pose, floors_apart: apart > 0.0, only_floor: (floor as usize).checked_sub(1) },
                );
            }
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cameras_come_back_from_their_words_and_a_name_is_used_once() {
        let first = Viewpoint { pose: [0.45, 0.6, 2.0, 1.0, -3.5, 0.0], floors_apart: true, only_floor: None };
        let second = Viewpoint { floors_apart: false, only_floor: Some(0), ..first };
        let mut cameras = SavedCameras::default();
        for (name, viewpoint) in [("A&B = зал", second), (" ", second), ("A&B = зал", first)] {
            cameras.save(name, viewpoint);
        }
        let read = SavedCameras::parse(&(cameras.words() + "&broken=1_NaN&short=1_2"));
        assert_eq!(read.0.iter().map(|camera| &*camera.0).collect::<Vec<_>>(), ["A&B = зал", "Camera 1"]);
        assert_eq!([first, second].map(|viewpoint| read.position_of(viewpoint)), [Some(0), Some(1)]);
    }
}
