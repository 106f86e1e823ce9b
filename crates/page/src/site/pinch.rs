//! Two fingers, which zoom and pan.

use crate::browser::pointer_in;
use leptos::ev::PointerEvent;
use leptos::prelude::*;

/// Each finger that is down, and where.
#[derive(Clone, Copy)]
pub struct Pinch(StoredValue<Vec<(i32, [f64; 2])>>);

pub struct Spread {
    pub middle: [f64; 2],
    pub travel: [f64; 2],
    pub factor: f64,
}

impl Pinch {
    pub fn new() -> Self {
        Self(StoredValue::default())
    }

    pub fn press(self, event: &PointerEvent) {
        self.0.update_value(|fingers| {
            if event.is_primary() {
                fingers.clear();
            }
            fingers.push((event.pointer_id(), pointer_in(event)));
        });
    }

    /// How the two fingers have moved, or `None` unless two are down.
    pub fn spread(self, event: &PointerEvent) -> Option<Spread> {
        self.0.try_update_value(|fingers| {
            let own = fingers.iter().position(|finger| finger.0 == event.pointer_id())?;
            let now = pointer_in(event);
            let before = std::mem::replace(&mut fingers[own].1, pointer_in(event));
            let other = fingers.iter().find(|finger| finger.0 != event.pointer_id())?.1;
            let apart = |at: [f64; 2]| (at[0] - other[0]).hypot(at[1] - other[1]).max(1.0);
            Some(Spread {
                middle: [0, 1].map(|axis| now[axis].midpoint(other[axis])),
                travel: [0, 1].map(|axis| (now[axis] - before[axis]) / 2.0),
                factor: apart(now) / apart(before),
            })
        })?
    }

    /// Forgets a finger, and says whether another is still down.
    pub fn release(self, event: &PointerEvent) -> bool {
        self.0.update_value(|fingers| fingers.retain(|finger| finger.0 != event.pointer_id()));
        self.0.with_value(|fingers| !fingers.is_empty())
    }
}
