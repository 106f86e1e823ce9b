//! Where a piece of text says that work happens. "L3", "Level 03" and "3rd floor" give the same address.

use std::fmt;

/// In order from the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Level {
    Foundations,
    /// Counted down from -1.
    Basement(i16),
    Ground,
    Mezzanine,
    Upper(i16),
    Roof,
}

impl Level {
    pub fn numbered(number: i16) -> Self {
        match number {
            ..0 => Self::Basement(number),
            0 => Self::Ground,
            _ => Self::Upper(number),
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Foundations => out.write_str("Foundations"),
            Self::Basement(number) => write!(out, "Basement {}", -number),
            Self::Ground => out.write_str("Ground floor"),
            Self::Mezzanine => out.write_str("Mezzanine"),
            Self::Upper(number) => write!(out, "Level {number}"),
            Self::Roof => out.write_str("Roof"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address {
    /// Labels are in capitals, and have no leading zeros.
    pub building: Option<String>,
    pub level: Option<Level>,
    pub zone: Option<String>,
    /// A room's number, or the words for any other place, in small letters.
    pub room: Option<String>,
}

impl Address {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The floor that it is on.
    pub fn floor(&self) -> Self {
        Self { building: self.building.clone(), level: self.level, ..Self::default() }
    }
}

/// Place rules are stored under this text, so it must stay as it is.
impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let room = |room: &String| match super::numbers::is_label(room) {
            true => format!("Room {}", room.to_uppercase()),
            false => model::capitalised(room),
        };
        let parts = [
            self.building.as_ref().map(|building| format!("Building {building}")),
            self.level.map(|level| level.to_string()),
            self.zone.as_ref().map(|zone| format!("Zone {zone}")),
            self.room.as_ref().map(room),
        ];
        out.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
