//! Reads little-endian values. Each is `None` if the bytes end before it does.

/// Larger numbers are what is left in bytes that were never set.
const LARGEST_NUMBER: f64 = 1e15;

pub trait Bytes {
    fn u16_at(&self, offset: usize) -> Option<u16>;
    fn u32_at(&self, offset: usize) -> Option<u32>;
    fn i32_at(&self, offset: usize) -> Option<i32>;
    fn size_at(&self, offset: usize) -> Option<usize>;
    fn f64_at(&self, offset: usize) -> Option<f64>;
    /// A signed number that fills two or four bytes.
    fn whole(&self) -> Option<i32>;
    fn part(&self, offset: usize, size: usize) -> Option<&[u8]>;
    /// UTF-16 up to the first zero, unless that is empty.
    fn text(&self) -> Option<String>;
    /// The items of a list that has its count at the start.
    fn items(&self, first: usize, size: usize) -> impl Iterator<Item = &[u8]>;
}

fn array<const SIZE: usize>(bytes: &[u8], offset: usize) -> Option<[u8; SIZE]> {
    bytes.get(offset..)?.first_chunk().copied()
}

impl Bytes for [u8] {
    fn u16_at(&self, offset: usize) -> Option<u16> {
        array(self, offset).map(u16::from_le_bytes)
    }

    fn u32_at(&self, offset: usize) -> Option<u32> {
        array(self, offset).map(u32::from_le_bytes)
    }

    fn i32_at(&self, offset: usize) -> Option<i32> {
        array(self, offset).map(i32::from_le_bytes)
    }

    fn size_at(&self, offset: usize) -> Option<usize> {
        self.u32_at(offset).map(|size| size as usize)
    }

    fn f64_at(&self, offset: usize) -> Option<f64> {
        array(self, offset).map(f64::from_le_bytes).filter(|number| number.abs() < LARGEST_NUMBER)
    }

    fn whole(&self) -> Option<i32> {
        self.i32_at(0).or_else(|| array(self, 0).map(|pair| i16::from_le_bytes(pair).into()))
    }

    fn part(&self, offset: usize, size: usize) -> Option<&[u8]> {
        self.get(offset..)?.get(..size)
    }

    fn text(&self) -> Option<String> {
        let units = self.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).take_while(|&unit| unit != 0);
        let text: String =
            char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        if text.is_empty() { None } else { Some(text) }
    }

    fn items(&self, first: usize, size: usize) -> impl Iterator<Item = &[u8]> {
        self.get(first..).unwrap_or_default().chunks_exact(size).take(self.u16_at(0).unwrap_or(0).into())
    }
}
