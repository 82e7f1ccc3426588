//! Turns the bytes of a file, however an editor saved it, into text whose lines end with `\n`.
//!
//! `encoding_rs` has no UTF-32 and no mixing of UTF-8 with legacy bytes; it would replace only the table below.

/// What Windows-1252 has at 0x80 to 0x9F, the only bytes where it differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// What ends a line, besides `\n`.
const LINE_ENDS: [char; 6] = ['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Reads UTF-8, UTF-16 and UTF-32. A byte that is not UTF-8 is taken as Windows-1252. `None` if the file is no text.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if bytes.iter().filter(|&&byte| byte == 0).count() > bytes.len() / 10 => {
            // Without a byte-order mark, the zero bytes of ASCII characters show which half comes first.
            let zeros = |half| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
            utf16(bytes, if zeros(0) > zeros(1) { u16::from_be_bytes } else { u16::from_le_bytes })?
        }
        _ => utf8(bytes),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let binary = text.bytes().filter(|&byte| byte <= 6).count() > 1 + text.len() / 200;
    (!binary).then(|| text.replace("\r\n", "\n").replace(LINE_ENDS, "\n"))
}

/// What [`decode`] makes of a text, but padded with spaces so that everything keeps its offset.
pub fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.trim_end_matches('\u{1a}').replace("\r\n", " \n").chars() {
        if LINE_ENDS.contains(&character) {
            // The padding comes last, so that no token can end inside the character.
            plain.push('\n');
            plain.extend(std::iter::repeat_n(' ', character.len_utf8() - 1));
        } else {
            plain.push(character);
        }
    }
    plain.extend(std::iter::repeat_n(' ', text.len() - plain.len()));
    plain
}

fn utf8(bytes: &[u8]) -> String {
    let legacy: Vec<char> = WINDOWS_1252.chars().collect();
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x80..=0x9f => legacy[usize::from(byte - 0x80)],
            _ => char::from(byte),
        }));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok();
    text.filter(|_| rest.iter().all(u8::is_ascii_whitespace))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.iter().all(u8::is_ascii_whitespace))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "# König ∀\ntrue;\n";
        for marked in [text.to_owned(), format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")]
        {
            let units = || marked.encode_utf16();
            let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
            for bytes in [marked.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).as_deref(), Some(text));
            }
        }
    }

    #[test]
    fn a_file_that_ends_inside_a_character_is_no_text() {
        let bytes: Vec<u8> = "\u{feff}x = y1".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_eq!(decode(&bytes).as_deref(), Some("x = y1"));
        assert_eq!(decode(&bytes[..bytes.len() - 1]), None);
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        assert_eq!(decode(b"K\xf6nig \x93\xac\x94 \x85").as_deref(), Some("König “¬” …"));
    }

    #[test]
    fn one_zero_byte_does_not_make_utf16() {
        assert_eq!(decode(b"# a stray \0\ntrue;\n").as_deref(), Some("# a stray \0\ntrue;\n"));
    }

    #[test]
    fn binary_files_are_no_text() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), None);
    }
}
