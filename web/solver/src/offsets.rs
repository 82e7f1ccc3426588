//! Between the library's offsets, which count bytes of UTF-8, and JavaScript's, which count units of UTF-16.

use std::ops::Range;

use serde_json::{Value, json};

/// The two offsets of one place.
#[derive(Clone, Copy)]
struct Landmark {
    bytes: usize,
    units: usize,
}

/// The start of a text, and the place after each of its characters outside ASCII.
pub struct Offsets(Vec<Landmark>);

impl Offsets {
    pub fn new(text: &str) -> Offsets {
        let mut here = Landmark { bytes: 0, units: 0 };
        let mut landmarks = vec![here];
        for character in text.chars() {
            here = Landmark { bytes: here.bytes + character.len_utf8(), units: here.units + character.len_utf16() };
            if !character.is_ascii() {
                landmarks.push(here);
            }
        }
        Offsets(landmarks)
    }

    pub fn bytes(&self, units: usize) -> usize {
        let last = self.0[self.0.partition_point(|landmark| landmark.units <= units) - 1];
        last.bytes + (units - last.units)
    }

    fn units(&self, bytes: usize) -> usize {
        let last = self.0[self.0.partition_point(|landmark| landmark.bytes <= bytes) - 1];
        last.units + (bytes - last.bytes)
    }

    pub fn range(&self, bytes: &Range<usize>) -> Value {
        json!({ "from": self.units(bytes.start), "to": self.units(bytes.end) })
    }
}
